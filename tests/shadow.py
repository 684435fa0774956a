"""A market day small enough to clear by hand, and short ways to upload and run it.

One hour, and 100 MW of load at CITY. HILL has ample energy at $20, behind a line of 90 MW, so one of two units at CITY
must run at its PMin of 10 MW. The audited one bids $380 an hour, and the rival's $378.
"""

import json
from unittest.mock import patch

from django.core.files.base import ContentFile

from audits.shadow_markets import solver
from audits.shadow_markets.models import Run
from audits.shadow_markets.services import process, uploading, working

RIVAL = "RIVAL SECRET"


def unit(name, minimum_load, **bid):
    bid = {"minimum_load_cost": minimum_load, "energy": [{"to_mw": 50, "price": 60}], **bid}
    return {"id": name, "node": "CITY", "owner": name, "pmin": 10, "pmax": 50, "bids": [bid]}


def day(audited=None, **changes):
    hill = {
        "id": "HILL",
        "node": "HILL",
        "owner": "H",
        "pmax": 500,
        "bids": [{"energy": [{"to_mw": 500, "price": 20}]}],
    }
    line = {"id": "LINE", "from_node": "HILL", "to_node": "CITY", "reactance": 0.1, "limit_mw": 90}
    return {
        "trading_day": "2025-11-18",
        "intervals": [{"start": "2025-11-18T17:00:00-08:00"}],
        "network": {"nodes": [{"id": "HILL"}, {"id": "CITY"}], "branches": [line]},
        "loads": [{"node": "CITY", "mw": 100}],
        "resources": [hill, audited or unit("UNIT 1", 380), unit(RIVAL, 378)],
        **changes,
    }


def file(fields=None):
    return ContentFile(json.dumps(fields or day()).encode(), "day.json")


def uploaded(world, fields=None):
    return uploading.upload([file(fields)], by=world.auditor)


def solver_in_this_process():
    """Saves starting Python for each job."""

    def solve(job, answer, seconds, carry_on):
        reports = []
        solver.solve(json.loads(job), answer, reports.append)
        return reports[-1]

    return patch.object(process, "solve", solve)


def work():
    """Works through the runs."""
    with solver_in_this_process():
        for pk in Run.objects.filter(waiting=True).values_list("pk", flat=True):
            working.work(pk)

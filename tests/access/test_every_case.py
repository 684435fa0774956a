"""Every route under a case, crossed with every kind of case, status and role.

By default each route is tried on each kind in one of its statuses, by the roles that the route admits. With
CAISO_FUZZ_DEPTH above 1, it is tried in every status and by every role.
"""

import os
import re
from dataclasses import replace

import pytest
from django.db import transaction
from django.utils import timezone

from audits.cases.selectors.histories import assessment_of
from rules.library import shipped
from tests.access.statuses import play, stories
from tests.access.walk import send, table

IN_FULL = int(os.environ.get("CAISO_FUZZ_DEPTH", "1")) > 1
USERS = {"owner": "trader", **{name: name for name in ("auditor", "lead", "adr", "administrator", "rival")}}
A_CASE = re.compile(r"/cases/{\w+}/")


def questions():
    for route in (route for route in table() if A_CASE.search(route.template)):
        for method, admitted in route.admitted.items():
            yield replace(route, template=A_CASE.sub("/cases/{tried}/", route.template)), method, admitted


@pytest.mark.parametrize("kind", shipped().case_kinds)
def test_no_route_fails_on_any_case(scene, time_machine, kind):
    reached, faults, world = stories(kind), [], scene.world
    assert reached.keys() == shipped().versions(kind)[-1].procedure.statuses.keys() - {"not_opened"}
    for turn, (status, story) in enumerate(sorted(reached.items())):
        with transaction.atomic():
            case = play(story, kind, scene, time_machine)
            assert assessment_of(case, timezone.now()).standing.status == status
            scene.tried = case.pk
            clients = {name: world.browser(getattr(world, user)) for name, user in USERS.items()}
            asked = list(questions())
            for route, method, admitted in asked if IN_FULL else asked[turn :: len(reached)]:
                for who in USERS if IN_FULL else sorted(admitted - {"auditor"} or admitted):
                    if (code := send(clients[who], method, route, scene).status_code) >= 500:
                        faults.append(f"{status}: {method} {route.template}: {who} got {code}")
            transaction.set_rollback(True)
    assert not faults, "\n".join(faults)

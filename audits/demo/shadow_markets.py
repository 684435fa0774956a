"""A fictional network of five nodes, and what one audit's unsupported request cost on it."""

from datetime import time
from decimal import Decimal

from django.core.files.base import ContentFile

from audits.automated_requests.models import AutomatedRequest
from audits.demo.cast import Cast
from audits.shadow_markets.selectors.levels import stored_levels
from audits.shadow_markets.services import pricing, uploading, working
from compliance.market_days.reading import Wanted
from rules.dates import pacific

AUDITED, RIVAL = "FICTION_1_UNIT 2", "SAMPLE_1_CT1"
_BRANCHES = """branch,from_node,to_node,reactance,limit_mw
RIDGE-VALLEY,RIDGE,VALLEY,0.1,400
RIDGE-MESA,RIDGE,MESA,0.1,400
MESA-VALLEY,MESA,VALLEY,0.1,400
VALLEY-HARBOR,VALLEY,HARBOR,0.1,100
HARBOR-POINT,HARBOR,POINT,0.1,200
"""
_RESOURCES = f"""resource,node,owner,pmin,pmax,initial_on
EXAMPLE_2_CC1,RIDGE,EXMP,60,260,yes
SAMPLE_3_CC1,MESA,SMPL,40,200,yes
{AUDITED},HARBOR,FICT,10,50,no
{RIVAL},POINT,SMPL,10,50,no
"""
_OTHER_BIDS = """EXAMPLE_2_CC1,start_up,,4000
EXAMPLE_2_CC1,minimum_load,,1300
EXAMPLE_2_CC1,energy,160,21
EXAMPLE_2_CC1,energy,260,24
SAMPLE_3_CC1,start_up,,3500
SAMPLE_3_CC1,minimum_load,,950
SAMPLE_3_CC1,energy,200,27
"""
# The last interval of each stretch, and the load in it. At the evening peak the harbor needs 15 MW more than its line.
_LOADS = {
    "VALLEY": ((6, 110), (10, 170), (16, 210), (21, 260), (99, 150)),
    "HARBOR": ((6, 40), (10, 55), (16, 65), (21, 85), (99, 50)),
    "POINT": ((6, 15), (10, 20), (16, 25), (21, 30), (99, 20)),
}


def price_an_audit(cast: Cast) -> None:
    """Upload the Trading Day of an unsupported request, and price it.

    The audited unit bids the minimum load cost that it was granted. A rival bids just under that, and so runs in its
    place at the peak, with dearer energy.
    """
    auditor, (resource, _, _) = cast.users["auditor"], cast.resources[AUDITED]
    request = AutomatedRequest.objects.filter(resource=resource, cases__isnull=False).get()
    case, day = request.cases.get(), request.trading_day
    levels = stored_levels(Wanted(AUDITED, "", day, request.market))
    assert levels and levels.minimum_load_cost  # noqa: S101, PT018
    bids = (
        f"resource,bid_type,to_mw,price\n{_OTHER_BIDS}{AUDITED},start_up,,400\n{AUDITED},energy,50,41\n"
        f"{RIVAL},start_up,,400\n{RIVAL},minimum_load,,{levels.minimum_load_cost - Decimal(15)}\n{RIVAL},energy,50,43\n"
        f"{AUDITED},default_energy,50,41\n{RIVAL},default_energy,50,43\n"
    )
    hours = (pacific.end_of(day).timestamp() - pacific.start_of(day).timestamp()) // 3600
    loads = "".join(
        f"{node},{hour},{next(mw for last, mw in stretches if hour <= last)}\n"
        for node, stretches in _LOADS.items()
        for hour in range(1, int(hours) + 1)
    )
    tables = {
        "day": f"trading_day,name,market\n{day},The fictional harbor,{request.market}\n",
        "branches": _BRANCHES,
        "resources": _RESOURCES,
        "bids": bids,
        "loads": f"node,interval,mw\n{loads}",
    }
    now = pacific.at_time(pacific.day_of(case.events.get(type="determined").at), time(15))
    uploading.upload([ContentFile(text.encode(), f"{name}.csv") for name, text in tables.items()], by=auditor, now=now)
    for run in pricing.price(case, by=auditor, gap=Decimal(0), now=now).runs.all():
        working.work(run.pk, now)

"""Every page that the URL configuration has, timed over HTTP at the usual size and at ten times that."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack
from dataclasses import dataclass, field
from datetime import timedelta
from functools import partial
from http import HTTPStatus

from django.db.models import Count
from django.urls import URLPattern, URLResolver, get_resolver
from django.utils import timezone

from audits.automated_requests.models import AutomatedRequest
from audits.cases.models import Case
from audits.request_audits.selectors.audited import KIND
from benchmarks.databases import Database
from benchmarks.multiplying import MARK
from benchmarks.serving import Caller, credentials, serving
from benchmarks.timing import Ratio, medians
from compliance.accounts.models import Role, User

_COORDINATOR = f"SC{MARK}"
_USERS = (Role.AUDITOR, Role.AUDIT_LEAD, Role.ADR_ADMINISTRATOR, Role.ADMINISTRATOR, _COORDINATOR)
_TODAY = timezone.localdate()
# A page with these shows more than it does bare, so it is timed with each as well.
QUERIES = {
    "queue/": ("move=staff", "only=overdue"),
    "cases/": ("only=open", "sort=due", f"q=UNIT{MARK}_1"),
    "requests/": ("status=capped", f"coordinator={_COORDINATOR}"),
    "suspensions/": ("state=in_force",),
    "candidates/sample/": (f"seed=1&size=10&since={_TODAY - timedelta(days=90)}&until={_TODAY}&as_of={_TODAY}",),
    "reports/records/": ("figure=automated.all", "figure=outcomes.unsupported"),
    "search/": ("q=quote", f"q=UNIT{MARK}_1"),
}
_NOT_ASKED = {
    "api/v1/": "The API's routes are not screens",
    "floor/": "It is the benchmark's own",
    "accounts/sso/": "It only leads to another page",
    "admin/(?P<url>": "It only leads to another page",
}
_PARAMETER = re.compile(r"<(?:\w+:)?(\w+)>|\^?\(\?P<(\w+)>[^)]*\)")
_FORM_TOKEN = re.compile(rb'name="csrfmiddlewaretoken" value="\w+"')
# The worst of hundreds of quick timings would be the unluckiest, so one that seems to grow is timed again for longer.
_ROUNDS, _SEEMS_TO_GROW, _MORE_ROUNDS, _MORE_SECONDS = 3, 1.25, 11, 1.5


@dataclass
class Screens:
    """`found` holds each user and address. `left_out` holds the other routes, by the reason."""

    found: list[tuple[str, str]] = field(default_factory=list)
    left_out: dict[str, set[str]] = field(default_factory=lambda: defaultdict(set))


def measure(usual: Database, large: Database) -> tuple[Ratio, Mapping[str, list[str]]]:
    """Return the worst growth with every screen's two timings, worst first, and the routes that were left out."""
    with ExitStack() as stack:
        small, big = (_callers(each, stack.enter_context(serving(each))) for each in (usual, large))
        with usual.in_use():
            screens = find(small)
        timings = {_name(user, path): _both(small[user], big[user], path) for user, path in screens.found}
    growth = {name: at_large / at_usual for name, (at_usual, at_large) in timings.items()}
    parts = {
        f"{name} {size}, ms": 1000 * seconds
        for name in sorted(growth, key=lambda name: -growth[name])
        for size, seconds in zip(("usual", "large"), timings[name], strict=True)
    }
    return Ratio(max(growth.values()), parts), {why: sorted(left) for why, left in screens.left_out.items()}


def find(callers: Mapping[str, Caller]) -> Screens:
    """Ask for every route as every user. Of the users who are shown the same, only the first is kept."""
    screens, samples = Screens(), _samples()
    for route in dict.fromkeys(routes()):
        if route != "api/v1/docs/" and (start := next(filter(route.startswith, _NOT_ASKED), None)):
            screens.left_out[_NOT_ASKED[start]].add(f"/{start}")
            continue
        statuses: set[int] = set()
        for path in dict.fromkeys(filter(None, (_filled(route, each) for each in samples))):
            addresses = [path, *(f"{path}?{query}" for query in QUERIES.get(route, ()))]
            if shown := [each for address in addresses for each in _shown(address, callers, statuses)]:
                if unseen := set(addresses[1:]) - {address for _, address in shown}:
                    raise SystemExit(f"No user is shown a page at {', '.join(unseen)}.")
                screens.found += shown
                break
        else:
            screens.left_out[_why_not(statuses)].add(f"/{route}")
    return screens


def _shown(address: str, callers: Mapping[str, Caller], statuses: set[int]) -> Iterable[tuple[str, str]]:
    pages: dict[bytes, tuple[str, str]] = {}
    for user, caller in callers.items():
        status, body = caller.send("GET", address)
        statuses.add(status)
        if status == HTTPStatus.INTERNAL_SERVER_ERROR:
            raise SystemExit(f"{address} answered {status} to {user}.")
        if status == HTTPStatus.OK and body.lstrip()[:14].lower() == b"<!doctype html":
            pages.setdefault(_FORM_TOKEN.sub(b"", body.partition(b"<main")[2]), (user, address))
    return pages.values()


def routes(patterns: Iterable[URLPattern | URLResolver] | None = None, above: str = "") -> Iterator[str]:
    for each in get_resolver().url_patterns if patterns is None else patterns:
        route = above + str(each.pattern)
        yield from routes(each.url_patterns, route) if isinstance(each, URLResolver) else [route]


def _samples() -> list[dict[str, object]]:
    """The parameters for a case in each status, with the longest history first. Both sizes have them."""
    cases = Case.objects.filter(coordinator__code=_COORDINATOR).annotate(length=Count("events"))
    by_status = {case.recorded_status: case for case in cases.order_by("length", "pk")}
    return [_parameters(case) for case in sorted(by_status.values(), key=lambda case: -case.length)]


def _parameters(case: Case) -> dict[str, object]:
    """A value for each, under its name or under the part of the route that comes before it."""
    request, trader = case.requests.latest("pk"), User.objects.get(username=_COORDINATOR)
    capped = AutomatedRequest.objects.filter(coordinator=case.coordinator, status=AutomatedRequest.Status.CAPPED)
    return {
        "cases/": case.pk,
        "requests/": request.pk,
        "resources/": case.resource_id,
        "letters/": case.letters.values_list("pk", flat=True).first(),
        "people/": User.objects.get(username=Role.AUDITOR).pk,
        "admin/accounts/user/": trader.pk,
        "admin/registry/coordinator/": case.coordinator_id,
        "cost-recovery/": "automated",
        "cost-recovery/automated/": capped.latest("pk").pk,
        "imports/": "fuel-prices",
        "checks/": "bid-limits",
        "help/": "glossary.md",
        "cases/new/": "meea_audit",
        "code": _COORDINATOR,
        "document_id": case.exhibits.values_list("document", flat=True).last(),
        "request_id": request.pk,
        "event": "note_added",
        "pack": KIND,
        "version": 1,
        "app_label": "accounts",
    }


def _filled(route: str, samples: Mapping[str, object]) -> str | None:
    while found := _PARAMETER.search(route):
        before = route[: found.start()]
        if (value := samples.get(before, samples.get(found[1] or found[2]))) is None:
            return None
        route = f"{before}{value}{route[found.end() :]}"
    return "/" + route.removesuffix("$")


def _why_not(statuses: set[int]) -> str:
    if not statuses:
        return "The data has no such record"
    if HTTPStatus.OK in statuses:
        return "It is a download or a probe, not a page"
    if HTTPStatus.METHOD_NOT_ALLOWED in statuses:
        return "It takes only POST"
    if HTTPStatus.FOUND in statuses:
        return "It only leads to another page"
    return "No user may open it with this data"


def _callers(database: Database, port: int) -> dict[str, Caller]:
    with database.in_use():
        return {user: Caller(port, credentials(user)) for user in _USERS}


def _name(user: str, path: str) -> str:
    return f"{Role.COORDINATOR if user == _COORDINATOR else user} {path}"


def _both(usual: Caller, large: Caller, path: str) -> tuple[float, float]:
    """Seconds at each size, after a first turn that is not counted. A screen that takes seconds gets fewer turns."""
    runs = {"usual": partial(usual.get, path), "large": partial(large.get, path)}
    seconds = medians(runs, _ROUNDS if sum(medians(runs, 1).values()) < _MORE_SECONDS else 1)
    rounds = min(_MORE_ROUNDS, int(_MORE_SECONDS / sum(seconds.values())))
    if seconds["large"] > _SEEMS_TO_GROW * seconds["usual"] and rounds > _ROUNDS:
        seconds = medians(runs, rounds)
    return seconds["usual"], seconds["large"]

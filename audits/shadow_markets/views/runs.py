"""A run: its progress, stopping it and starting it again, and its result's first page."""

from http import HTTPStatus
from typing import Any

from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from rest_framework.request import Request

from audits.shadow_markets import drawing
from audits.shadow_markets.forms import LimitsForm
from audits.shadow_markets.models import Run
from audits.shadow_markets.selectors import lookups, pricings, results, stored
from audits.shadow_markets.services import runs
from compliance.evidence.services import serving
from compliance.web.forms import Form
from compliance.web.views import ServiceForm, user_of

_LISTED = 50


def run_at(request: HttpRequest | Request, pk: int | str) -> Run:
    """Find the run that an address names."""
    return get_object_or_404(lookups.runs_for(user_of(request)), pk=pk)


def unfinished(request: HttpRequest, run: Run, status: int = HTTPStatus.OK) -> HttpResponse:
    """Show a run that has no result."""
    return render(request, "shadow_markets/unfinished.html", {"run": run}, status=status)


def run_page(request: HttpRequest, pk: int) -> HttpResponse:
    if not (run := run_at(request, pk)).has_result:
        return unfinished(request, run)
    answer, count = stored.answer(run.outcome), run.day.intervals
    sides = results.runs_in(answer)
    prices = {name: list(results.price_range(side["result"], count)) for name, side in sides.items()}
    if impact := answer.get("impact"):
        lines = {name: [average for _, average, _ in each] for name, each in prices.items()}
    else:
        lowest, average, highest = map(list, zip(*prices[results.ONLY], strict=True))
        lines = {"Average": average, "Highest": highest, "Lowest": lowest}
    context = {
        "run": run,
        "parts": results.PARTS.values(),
        "sides": [_side(name, side) for name, side in sides.items()],
        "chart": drawing.interval_chart(lines, results.dollars),
        "prices": [[results.dollars(p) for each in prices.values() for p in each[n]] for n in range(count)],
    }
    return render(request, "shadow_markets/run.html", context | (_impact(run, impact) if impact else {}))


def _side(name: str, side: results.Json) -> dict[str, Any]:
    result, mitigation = side["result"], side.get("mitigation")
    proposal = (mitigation or {}).get("commitment") or {}
    mitigated: dict[str, list[int]] = {}
    for each in mitigation["energy_bids"] if mitigation else ():
        mitigated.setdefault(each["resource"], []).append(each["interval"])
    return {
        "name": name,
        "result": result,
        "relaxations": result["relaxations"][:_LISTED],
        "mitigation": mitigation,
        "lowered": [each | {"when": results.spans(each["intervals"])} for each in proposal.get("bids", ())[:_LISTED]],
        "uncompetitive": [c for c in proposal.get("constraints", ()) if c["designation"] == "non_competitive"][
            :_LISTED
        ],
        "mitigated": {resource: results.spans(sorted(set(found))) for resource, found in mitigated.items()},
    }


def _impact(run: Run, impact: results.Json) -> dict[str, Any]:
    whens = ("only_as_bid", "only_supported")
    changed = sorted(impact["resources"], key=lambda each: not any(each[when] for when in whens))[:_LISTED]
    requests = [each for each in run.pricing.requests if each["day"] == run.day_id] if run.pricing else []
    return {
        "impact": impact,
        "figures": pricings.figures(impact),
        "changed": [each | {when: results.spans(each[when]) for when in whens} for each in changed],
        "requests": list(pricings.request_lines(requests)),
    }


def result_file(request: HttpRequest | Request, pk: int | str) -> FileResponse:
    """Send a run's whole result, as it was sealed."""
    if not (run := run_at(request, pk)).has_result:
        raise runs.WrongState(f"{run} has no result. Its status is: {run.status.label.lower()}.")
    return serving.download(run.outcome, of=run, by=user_of(request))


class _AboutRun(ServiceForm):
    def prepare(self) -> None:
        self.run = run_at(self.request, self.kwargs["pk"])
        self.extra_context = {"back": self.run}


class Stop(_AboutRun):
    form_class = Form
    title = submit = "Stop the run"
    intro = "It will have no result. You can start it again."

    def perform(self, data: Any) -> str:
        runs.stop(self.run, by=self.user)
        return self.run.get_absolute_url()


class StartAgain(_AboutRun):
    form_class = LimitsForm
    title = submit = "Start the run again"
    intro = "This makes a new run on the same bids. The earlier one is kept."

    def get_initial(self) -> dict[str, Any]:
        return {"gap": f"{(self.run.gap * 100).normalize():f}", "seconds": self.run.seconds}

    def perform(self, data: dict[str, Any]) -> str:
        return runs.start_again(self.run, by=self.user, **data).get_absolute_url()

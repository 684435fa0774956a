"""The rule book, which every role may read."""

from collections import defaultdict
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from compliance.rulebook import chart, selectors
from compliance.rulebook.lineage import Lineage, in_tariff_order
from compliance.web.exports import text_download
from rules.amending.book import Provision, provisions
from rules.amending.differences import differences
from rules.amending.periods import periods
from rules.engine.pack import Pack


def contents(request: HttpRequest) -> HttpResponse:
    today = timezone.localdate()
    rows: list[dict[str, Any]] = []
    for name in selectors.library(fresh=True).names:
        lineage = Lineage(name, fresh=False)
        pack = lineage.current(today)
        coming = next((span.starts for span in periods(lineage.packs, today) if span.starts != today), None)
        rows.append({"pack": pack, "sections": _main_sections(pack), "in_force": pack.covers(today), "next": coming})
    rows.sort(key=lambda row: list(map(in_tariff_order, row["sections"])))
    return render(request, "rulebook/contents.html", {"rows": rows})


def book(request: HttpRequest, pack: str, version: int | None = None) -> HttpResponse:
    lineage, today = Lineage.or_404(pack), timezone.localdate()
    current = lineage.current(today)
    shown = lineage.numbered(current.version if version is None else version)
    file = shown.pack.file
    kinds: dict[str, list[Provision]] = defaultdict(list)
    within: dict[tuple[str, ...], list[Provision]] = defaultdict(list)
    for provision in provisions(file).values():
        kinds[provision.kind].append(provision)
        within[provision.place[:-1]].append(provision)
    replaced = lineage.numbered(shown.replaces).pack if shown.replaces else None
    context: dict[str, Any] = {
        "lineage": lineage,
        "shown": shown,
        "file": file,
        "is_in_force": shown.pack is current and current.covers(today),
        "chart": chart.record_chart(lineage.versions, today),
        "differences": differences(replaced.file, file) if replaced else [],
        "chosen": selectors.operator_parameters(shown.pack),
        "kinds": dict(kinds),
        "decisions": [(each, within[(*each.place, "rules")]) for each in kinds["Decision"]],
    }
    return render(request, "rulebook/book.html", context)


def text(request: HttpRequest, pack: str, version: int) -> HttpResponse:
    return as_download(Lineage.or_404(pack).numbered(version).pack.source.text, f"{pack}.{version}")


def as_download(source: str, name: str) -> HttpResponse:
    """Answer with a pack's text as a YAML file."""
    return text_download(source, f"{name}.yaml", "application/yaml; charset=utf-8")


def _main_sections(pack: Pack) -> list[str]:
    """To two levels, the most cited first."""
    cited = [rule.section for decision in pack.file.decisions.values() for rule in decision.rules]
    short = [".".join(section.partition("(")[0].split(".")[:2]) for section in cited]
    return sorted(dict.fromkeys(short), key=short.count, reverse=True)[:3]

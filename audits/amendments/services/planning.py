"""Works out the versions that a draft would make, and tries each."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import date

from django.conf import settings

from audits.amendments.models import Draft
from audits.amendments.services.draft_report import Clash, DraftReport, Planned, Span
from compliance.rulebook.lineage import Lineage, Version
from compliance.rulebook.models import Amendment, PackVersion
from compliance.rulebook.selectors import library
from rules import words
from rules.amending import untrusted
from rules.amending.differences import at_issue, differences
from rules.amending.faults import Fault
from rules.amending.merging import Merged
from rules.amending.periods import Period, amended_periods
from rules.amending.provisions import Place, touched
from rules.amending.trial import Candidate, Outcome, in_child
from rules.amending.wording import heading
from rules.engine.schema import PackFile
from rules.errors import InputError

Trial = Callable[[Candidate], Outcome]


def plan(draft: Draft, lineage: Lineage, effective: date, trial: Trial) -> DraftReport:
    """Report the versions that the draft would make from that date, with its problems and conflicts."""
    try:
        file = untrusted.read(draft.latest.text)
        if problems := list(obstacles(draft, file, lineage)):
            return DraftReport(problems)
        found = _amended(draft, lineage, effective, trial) if draft.base else _new(draft, file, effective, trial)
    except InputError as error:
        return DraftReport(str(error).splitlines()[:100])
    refused, overridden = _operators_readings(draft, file)
    return replace(found, problems=found.problems + refused, cautions=overridden)


def obstacles(draft: Draft, file: PackFile, lineage: Lineage) -> Iterator[str]:
    """Yield what other packs and drafts have put in the draft's way, which can happen even after its check."""
    if file.pack != draft.pack:
        yield f"This is a draft of the pack {draft.pack}, and its text says `pack: {file.pack}`."
    if draft.release and (lineage.held_back is None or lineage.held_back.source.text != draft.release.source):
        yield "The shipped version that this draft takes in is no longer waiting."
    if draft.base is None and lineage.packs:
        yield f"There is now a pack named {draft.pack}. Draft an amendment of it, or choose another name."
    elif draft.base is None and file.procedure:
        packs = library()
        for other in (packs.versions(name)[-1] for name in packs.case_kinds):
            if other.procedure.prefix == file.procedure.prefix:
                yield f"The prefix {file.procedure.prefix} already belongs to “{other.file.title}”."


def faults_in(text: str, pack: str, day: date, release: PackVersion | None = None) -> list[Fault]:
    """Try a text as it stands, unmerged, so that each fault has its line. With no `pack`, the text names it."""
    with suppress(InputError):
        pack = pack or untrusted.read(text).pack
    outcome = in_child(Candidate(text, None, release.source if release else _shipped_for(Lineage(pack), day)))
    return outcome.faults or [Fault(None, problem) for problem in outcome.problems]


def name_of(place: Place) -> str:
    """Return a place in a pack in words, for a message."""
    if place[-1] == "rules":
        return f"the order of the rules of “{heading(place[-2])}”"
    return f"“{heading(place[-1])}”"


def _new(draft: Draft, file: PackFile, effective: date, trial: Trial) -> DraftReport:
    text = draft.latest.text
    outcome = trial(Candidate(text))
    first = Planned(1, effective, None, None, text, True, differences(None, file), [], [], outcome)
    return DraftReport(versions=[first])


def _amended(draft: Draft, lineage: Lineage, effective: date, trial: Trial) -> DraftReport:
    base, text = draft.base.source if draft.base else "", draft.latest.text
    known = next((version.holds for version in lineage.versions if version.pack.source.text == base), [])
    unseen = {v.pack.version: [each for each in v.holds if each not in known] for v in lineage.versions}
    contested = {number: [tuple(p) for each in found for p in each.touches] for number, found in unseen.items()}
    merges = amended_periods(lineage.packs, base, text, effective, draft.latest.choices, contested)
    conflicts = _clashes(merges, untrusted.read(text), lineage)
    if not all(clash.chosen for clash in conflicts):
        return DraftReport(conflicts=conflicts)
    versions: list[Planned] = []
    for period, merged in merges:
        number = lineage.packs[-1].version + len(versions) + 1
        # A release is recorded as taken in, even if the amendments prevail over all of it.
        if (draft.release and not versions) or differences(period.pack.file, untrusted.read(merged.text)):
            shipped = draft.release.source if draft.release else _shipped_for(lineage, period.starts or effective)
            outcome = trial(Candidate(merged.text, period.pack.source.text, shipped))
            versions.append(_planned(number, period, merged, lineage.numbered(period.pack.version), outcome))
    nothing = [] if versions else [f"From {words.day(effective)} on, the draft would change nothing."]
    return DraftReport(nothing, [], conflicts, versions)


def _planned(number: int, period: Period, merged: Merged, into: Version, outcome: Outcome) -> Planned:
    changed = touched(into.pack.source.text, merged.text)
    return Planned(
        number=number,
        starts=period.starts or date.min,
        ends=period.ends,
        replaces=into.pack.version,
        text=merged.text,
        keeps_layout=merged.keeps_layout,
        differences=differences(into.pack.file, untrusted.read(merged.text)),
        holds=[each.docket for each in into.holds],
        revisits=[str(each) for each in into.holds if any(_touches(each, place) for place in changed)],
        outcome=outcome,
    )


def _clashes(merges: list[tuple[Period, Merged]], ours: PackFile, lineage: Lineage) -> list[Clash]:
    found: dict[str, Clash] = {}
    for period, merged in merges:
        holds = lineage.numbered(period.pack.version).holds
        for conflict in merged.conflicts:
            said = at_issue(conflict.place, period.pack.file, ours)
            dockets = [each.docket for each in holds if _touches(each, conflict.place)]
            clash = Clash(conflict.key, name_of(conflict.place), conflict.chosen, said, dockets, [], conflict.place)
            found.setdefault(conflict.key, clash).spans.append(Span(period.starts, period.ends))
    return list(found.values())


def _touches(amendment: Amendment, place: Place) -> bool:
    return any(tuple(other[: len(place)]) == place for other in amendment.touches)


def _shipped_for(lineage: Lineage, day: date) -> str | None:
    found = [pack for pack in lineage.taken_in if pack.covers(day)] or lineage.taken_in
    return found[-1].source.text if found else None


def _operators_readings(draft: Draft, file: PackFile) -> tuple[list[str], list[str]]:
    """A setting that the pack would refuse stops every decision, and one that it accepts prevails over it."""
    refused: list[str] = []
    overridden: list[str] = []
    before = untrusted.read(draft.base.source).parameters if draft.base else {}
    for name, value in settings.RULE_PARAMETERS.items():
        if (parameter := file.parameters.get(name)) is None or parameter == before.get(name):
            continue
        said = f"The operator has set the parameter {name} to {value}"
        if parameter.reading:
            try:
                parameter.read_setting(value)
            except ValueError as error:
                refused.append(f"{said}, and under the draft it {error}.")
            else:
                overridden.append(f"{said}, which prevails over the draft's value.")
        elif name in before and before[name].reading:
            refused.append(f"{said}, and under the draft it cannot be set, since it cites no reading.")
    return refused, overridden

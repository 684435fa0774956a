"""The sanction for each violation (37.2 to 37.7), given those of the same Market Participant before it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from rules.conduct import meter
from rules.conduct.ladders import Ladders, same_name
from rules.conduct.violations import NOTHING, Packs, Sanction, Violation
from rules.costs.working import Line, dollars, exact, figure, rounded, ruled
from rules.engine.pack import Pack, given
from rules.engine.trace import FiredRule
from rules.engine.values import Value

PACK = "conduct_sanctions"
_STATED = (
    "rule",
    "system_emergency",
    "manual_instruction",
    "deviation_penalty",
    "excuse",
    "excused_days",
    "tolled_days",
    "enhancement",
    "ferc_amount",
)
_Facts = dict[str, Value | None]


def sanctions(violations: Sequence[Violation], packs: Packs) -> list[Sanction]:
    """Return each violation's sanction, in the order given.

    A participant's earlier violations raise its later sanctions, so they are judged by date, and those of one day in
    the order given. `packs` gives the version of a pack for a day, as `Library.in_force` does. If a fact that is needed
    is unknown, the sanction has no amount and names what is `missing`.
    """
    records: dict[str, Ladders] = defaultdict(Ladders)
    found = {
        index: judge(violation, records[same_name(violation.participant)], packs)
        for index, violation in sorted(enumerate(violations), key=lambda pair: pair[1].day)
    }
    return [found[index] for index in range(len(violations))]


def judge(violation: Violation, ladders: Ladders, packs: Packs) -> Sanction:
    """Return one violation's sanction, and add the violation to `ladders`, the participant's earlier ones."""
    pack = packs(PACK, violation.day)
    counts = ladders.facts(violation, pack.parameter("rolling_months", int))
    untolled = pack.findings("untolled", _facts_of(violation)) if violation.tolled_days else ()
    facts: _Facts = {**_facts_of(violation.model_copy(update={"tolled_days": 0}) if untolled else violation), **counts}
    fired = pack.decide("liability", facts)
    result, sanction = given(fired, "result", str), Sanction("none", NOTHING, pack.file.edition, [fired])
    if result == "penalty":
        sanction = _penalty(violation, pack, facts, ladders, fired, *untolled)
    elif result == "meter_data" and violation.meter:
        priced = meter.penalty(violation.meter, packs(meter.PACK, violation.day))
        sanction = replace(priced, trace=[fired, *priced.trace])
    elif result == "set_by_ferc" and (amount := violation.ferc_amount) is not None:
        if violation.meter:  # FERC's amount replaces the penalty, and the market is still made whole
            sanction = meter.penalty(violation.meter, packs(meter.PACK, violation.day))
            sanction = replace(sanction, trace=[*sanction.trace, fired])
        working = [*sanction.working, ruled("Set by FERC", fired, amount)]
        sanction = replace(sanction, kind="penalty" if amount else "none", amount=rounded(amount), working=working)
        if pack.findings("day_limit", {**facts, "so_far": amount, "day_left": amount}):
            ladders.limited[violation.day] += amount
            ladders.levied[violation.day] += amount
    elif result == "not_judged":
        sanction = replace(sanction, kind=None, amount=None, missing=given(fired, "missing", str))
    elif result in {"warning", "referral"}:
        sanction = replace(sanction, kind=result)
    if result != "penalty":
        sanction = replace(sanction, follows=_follows(violation, pack, "liability", fired, counts, ladders))
    if given(fired, "counts", bool):
        ladders.add(violation, sanction.kind)
    return replace(sanction, cautions=list(dict.fromkeys([*pack.cautions(violation.day), *sanction.cautions])))


def _facts_of(violation: Violation) -> _Facts:
    late, mwh, lmp = violation.days_late, violation.energy_mwh, violation.lmp
    return {
        **{name: getattr(violation, name) for name in _STATED},
        "names_resource": bool(violation.resource),
        "has_meter_data": violation.meter is not None,
        "days_charged": None if late is None else max(0, late - violation.tolled_days - (violation.excused_days or 0)),
        "energy_value": None if mwh is None or lmp is None else rounded(exact(mwh) * exact(lmp)),
    }


def _penalty(violation: Violation, pack: Pack, facts: _Facts, ladders: Ladders, *liability: FiredRule) -> Sanction:
    rate, day = pack.decide("rate", facts), violation.day
    amount, trace = given(rate, "amount", Decimal), [*liability, rate]
    working = [ruled("Daily rate" if given(rate, "daily", bool) else "Amount", rate, amount)]

    def then(decision: str, **more: Value) -> list[FiredRule]:
        trace.extend(held := pack.findings(decision, {**facts, "so_far": amount, **more}))
        return held

    if given(rate, "daily", bool) and isinstance(days := facts["days_charged"], int):
        arithmetic = f"{days:,} day{'s' * (days != 1)} at {dollars(amount)}"
        amount *= days
        working.append(Line("Accrued", arithmetic, exact(amount), rate.section))
    for fired in then("energy"):
        amount = given(fired, "amount", Decimal)
        priced = f"{figure(exact(violation.energy_mwh))} MWh at {dollars(exact(violation.lmp))}."
        working.append(Line("With the Energy", f"{priced} {fired.because}", exact(amount), fired.section))
    left = max(NOTHING, pack.parameter("day_most", Decimal) - ladders.limited[day])
    for fired in (limits := then("day_limit", day_left=left)):
        amount = given(fired, "amount", Decimal)
        ladders.limited[day] += amount
        working.append(ruled("Within the day's limit", fired, amount))
    before, waits = amount, False
    for fired in then("emergency") if amount else ():
        amount *= given(fired, "factor", int)
        working.append(ruled("In an emergency", fired, amount))
        waits = any(given(each, "waits", bool) for each in then("approval", day_total=ladders.levied[day] + amount))
    if limits:
        ladders.levied[day] += amount
    then("remarks")
    return Sanction(
        "penalty" if amount else "none",
        rounded(amount),
        pack.file.edition,
        trace,
        working,
        before_tripling=rounded(before) if amount != before else None,
        needs_ferc_approval=waits,
        follows=_follows(violation, pack, "rate", rate, facts, ladders),
    )


def _follows(
    violation: Violation, pack: Pack, decision: str, fired: FiredRule, facts: _Facts | dict[str, int], ladders: Ladders
) -> list[str]:
    """The earlier violations behind the count that the rule tested."""
    rule = next(rule for rule in pack.file.decisions[decision].rules if rule.id == fired.rule)
    for name in rule.when[0]:
        if name == "earlier" or name.startswith("unit_"):
            count = facts["unit_failures_this_month" if name == "unit_warnings_this_month" else name]
            return ladders.behind(violation, name, count) if isinstance(count, int) else []
    return []

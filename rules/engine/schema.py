"""The shape of a rule pack. docs/reference/rule-packs.md explains each field."""

from decimal import Decimal
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, StringConstraints, model_validator

from rules.engine import standard
from rules.engine.values import Day, Value, ValueType
from rules.files.source import Model

Name = Annotated[str, StringConstraints(pattern=r"^[a-z][a-z0-9_]*$", max_length=60)]
RuleId = Annotated[str, StringConstraints(pattern=r"^[a-z0-9][a-z0-9-]*$", max_length=80)]
Text = Annotated[str, StringConstraints(min_length=1)]
ROLES = ("auditor", "audit_lead", "coordinator", "adr_administrator", "administrator")
# The field in which a correction gives the right time of the event that it corrects.
TOOK_EFFECT = "took_effect_at"
Conditions = Annotated[
    tuple[dict[Name, Any], ...],
    BeforeValidator(lambda given: [given] if isinstance(given, dict) else given),
    Field(min_length=1),
]


class Parameter(ValueType):
    value: Any
    section: Text
    reading: Name | None = None
    limits: tuple[Decimal, Decimal] | None = None

    @model_validator(mode="after")
    def _limits_fit(self) -> Self:
        if self.limits and self.family != "number":
            raise ValueError("only a number has limits")
        return self

    def read_setting(self, raw: object) -> Value:
        """`raw` as a value for this parameter, or a ValueError that says what was expected."""
        value = self.read(raw)
        if self.limits and isinstance(value, int | Decimal) and not self.limits[0] <= value <= self.limits[1]:
            raise ValueError(f"should be from {self.limits[0]} to {self.limits[1]}, not {value}")
        return value


class Rule(Model):
    id: RuleId
    section: Text
    when: Conditions
    then: dict[Name, Any] = {}
    because: Text
    reading: Name | None = None


class DecisionExample(Model):
    name: Text
    given: dict[Name, Any] = {}
    parameters: dict[Name, Any] = {}
    gives: dict[Name, Any] | None = None
    fires: tuple[RuleId, ...] | None = None

    @model_validator(mode="after")
    def _expects_something(self) -> Self:
        if not self.gives and self.fires is None:
            raise ValueError("an example says what it `gives` or which rules it `fires`")
        return self


class Decision(Model):
    title: Text
    match: Literal["one", "first", "all"] = "one"
    gives: dict[Name, ValueType] = {}
    rules: tuple[Rule, ...] = Field(min_length=1)
    usually: dict[Name, Any] = {}
    examples: tuple[DecisionExample, ...] = ()


class Trigger(Model):
    """An event, perhaps only with certain values in its fields."""

    event: Name
    having: dict[Name, Any] = {}

    @model_validator(mode="before")
    @classmethod
    def _shorthand(cls, data: object) -> object:
        return {"event": data} if isinstance(data, str) else data


# One trigger, or a list of which any will do.
Triggers = Annotated[tuple[Trigger, ...], BeforeValidator(lambda given: given if isinstance(given, list) else [given])]
UNITS = ("business_days", "days", "months", "years")


class Notice(Model):
    to: tuple[Name, ...] = Field(min_length=1)
    text: Text
    letter: bool = False


class EventField(ValueType):
    label: Text | None = None
    help: Text | None = None
    from_other_cases: tuple[Name, ...] = ()


class EventType(Model):
    label: Text
    section: Text
    by: tuple[Name, ...] = ()
    during: tuple[Name, ...] = ()
    action: Text | None = None
    intro: Text | None = None
    fields: dict[Name, EventField] = {}
    checks: tuple[Name, ...] = ()
    internal: bool = False
    once: bool = False
    repeats: bool = False
    dated: bool = False
    by_letter: bool = False
    aside: bool = False
    corrects: Name | None = None
    voids: Name | None = None
    also_voids: tuple[Name, ...] = ()
    seconds: Name | None = None
    notice: Notice | None = None

    @model_validator(mode="before")
    @classmethod
    def _with_staff_for_letters(cls, data: object) -> object:
        if not (isinstance(data, dict) and data.get("by_letter") is True):
            return data
        if data.get("by") != ["coordinator"]:
            raise ValueError("`by_letter` is for a step that is `by: [coordinator]`")
        return {**data, "by": ["coordinator", *standard.STAFF], "dated": True}

    @property
    def mends(self) -> str | None:
        return self.corrects or self.voids

    @property
    def owners(self) -> tuple[str, ...]:
        """Whose step it is, whoever writes it down."""
        return ("coordinator",) if self.by_letter else self.by


class Extension(Model):
    when: Triggers = ()
    by: Name


class Tolling(Model):
    """With `throughout`, the days are added even if they pass before the clock starts or after it has stopped."""

    starts: Triggers
    ends: Triggers
    throughout: bool = False


class Restart(Model):
    """An event that starts a running clock afresh, if the boolean parameter `only_if` is true."""

    when: Triggers
    only_if: Name | None = None


class LaterDate(Model):
    """An event that gives a later date in its field `to`."""

    when: Trigger
    to: Name


class Clock(Model):
    label: Text
    section: Text
    starts: Triggers
    or_when_missed: Name | None = None
    restarts: bool | Literal["once_met"] = False
    restarted: Restart | None = None
    repeats: bool = False
    one_meets_all: bool = False
    counted_from: Name | None = None
    from_month_end: bool = False
    backwards: bool = False
    business_days: Name | None = None
    days: Name | None = None
    months: Name | None = None
    years: Name | None = None
    extended: Extension | None = None
    tolled: Tolling | None = None
    moved: LaterDate | None = None
    promised: LaterDate | None = None
    met_by: Triggers = ()
    dropped_by: Triggers = ()
    owed_by: Name = ""
    optional: bool = False
    remind_before: tuple[Name, ...] = ()
    reminder: Name | None = None
    when_passed: Name | None = None
    reading: Name | None = None

    @model_validator(mode="after")
    def _has_one_length(self) -> Self:
        if sum(getattr(self, unit) is not None for unit in UNITS) != 1:
            raise ValueError(f"a clock has exactly one of: {', '.join(UNITS)}")
        if not self.starts:
            raise ValueError("a clock names the event that `starts` it")
        if self.backwards and (self.extended or self.tolled or not self.counted_from):
            raise ValueError("a clock that counts backwards needs `counted_from`, and is neither extended nor tolled")
        if self.one_meets_all and not self.repeats:
            raise ValueError("`one_meets_all` is for a clock that `repeats`")
        if self.repeats and (self.restarts or self.restarted):
            raise ValueError("a clock that `repeats` keeps every run going, so it cannot also restart")
        if not self.owed_by and (self.met_by or self.remind_before or self.when_passed):
            raise ValueError("a clock that is met or announced says whom it is `owed_by`")
        return self

    @property
    def unit(self) -> str:
        return next(unit for unit in UNITS if getattr(self, unit))

    @property
    def length(self) -> str:
        """The name of its parameter."""
        return str(getattr(self, self.unit))


class SuspensionTerms(Model):
    starts: Trigger
    counts: Name
    length: Name
    end: Name
    other_reading: Name | None = None
    struck_out_by: Name | None = None
    when_changed: Name
    when_ended: Name


class HistoryExample(Model):
    name: Text
    given: dict[str, Any]
    gives: dict[str, dict[str, Any]] = {}
    refused: RuleId | None = None

    @model_validator(mode="before")
    @classmethod
    def _one_case(cls, data: object) -> object:
        """`events`, `as_of` and `parameters` in place of `given`. The case is of the pack's own kind."""
        if not (isinstance(data, dict) and "events" in data and "given" not in data):
            return data
        rest = dict(data)
        events, as_of = rest.pop("events"), rest.pop("as_of", None)
        chosen = {"parameters": rest.pop("parameters")} if "parameters" in rest else {}
        if as_of is None and isinstance(events, list) and events and isinstance(events[-1], dict):
            as_of = events[-1].get("at")
        case = {"id": "A", "coordinator": "SC", "resource": "UNIT", "events": events}
        gives = {"A": rest["gives"]} if rest.get("gives") else {}
        return {**rest, "given": {"as_of": as_of, "cases": [case], **chosen}, "gives": gives}

    @model_validator(mode="after")
    def _expects_something(self) -> Self:
        if not self.gives and not self.refused:
            raise ValueError("an example says what it `gives` or by which rule it is `refused`")
        return self


class Procedure(Model):
    """A kind of case."""

    prefix: Annotated[str, StringConstraints(pattern=r"^[A-Z]{2,5}$")]
    resource: Literal["required", "optional", "none"] = "required"
    roles: tuple[Name, ...] = ROLES
    statuses: dict[Name, Text] = Field(min_length=1)
    events: dict[Name, EventType] = Field(min_length=1)
    clocks: dict[Name, Clock] = {}
    status: Name
    timing: Name | None = None
    findings: tuple[Name, ...] = ()
    strike_out: bool = False
    suspension: SuspensionTerms | None = None
    examples: tuple[HistoryExample, ...] = ()

    @model_validator(mode="before")
    @classmethod
    def _with_standard_events(cls, data: object) -> object:
        return standard.complete(data)

    def mended_by(self, event: str) -> list[str]:
        """The events of which this one replaces or strikes out the latest entry."""
        if (target := self.events[event].mends) != standard.LATEST_STEP:
            return [target] if target in self.events else []
        informal = (standard.OPENED, standard.NOTE, *standard.MESSAGES)
        return [name for name, spec in self.events.items() if spec.action and not spec.mends and name not in informal]


class Effective(Model):
    """`starts: null` is an open start: our texts give no date. `ends` is the last day covered."""

    starts: Day | None
    ends: Day | None = None

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.starts and self.ends and self.ends < self.starts:
            raise ValueError("ends before it starts")
        return self


class KnownAmendment(Model):
    """A later change to the tariff that the pack does not follow, since its text is not to hand."""

    starts: Day
    section: Text
    says: Text


class PackFile(Model):
    pack: Name
    version: int = Field(ge=1)
    title: Text
    short_title: Annotated[Text, StringConstraints(max_length=24)] | None = None
    edition: Text
    docket: Text | None = None
    effective: Effective
    known_amendments: dict[Name, KnownAmendment] = {}
    readings: dict[Name, Text] = {}
    parameters: dict[Name, Parameter] = {}
    facts: dict[Name, ValueType] = {}
    procedure: Procedure | None = None
    decisions: dict[Name, Decision] = {}

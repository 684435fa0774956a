"""Decides what each date in a sentence, field or message is, by the words around it."""

import re
from dataclasses import dataclass

from compliance.extraction.suggesting.dates import TIME
from compliance.extraction.suggesting.labels import MADE, Role, date_role, lead
from compliance.extraction.suggesting.passages import Passage, blank, pattern, words
from compliance.extraction.suggesting.periods import Period, Precision, Reckoning, find_periods
from compliance.extraction.suggesting.results import GasDays

_REACH = 160
_EVENT = pattern(r"(?:\bon|\bthis|\bof|^)\s*$")
_HAPPENED = pattern(r"'s (?!gas|flow|burn)|,? (?:morning|afternoon|evening|call)|,? (?:at~* |we |i )")
_CONTRACT = words(r"contract|agreement|naesb|tariff|replaces|supersedes|amends|your")
_SIGNED = words(r"signature|signed|(?:accepted|approved|acknowledged|reviewed) by|^by:|title:")
_TRADE_VERB = words(r"bought|purchased|sold|bid|posted|placed|called|agreed|quoted|offered|spoke|tried|executed|call")


@dataclass(frozen=True)
class Mention:
    """A period in a sentence, and what its label makes of it."""

    period: Period
    role: Role | None
    sentence: Passage

    @property
    def days(self) -> GasDays | None:
        return GasDays(*self.period.days, self.sentence.place(self.period.start)) if self.period.days else None

    @property
    def may_flow(self) -> bool:
        """Whether it could name gas days."""
        return self.role not in (*MADE, Role.OTHER_DATE)


def find_mentions(sentence: Passage, reckoning: Reckoning) -> list[Mention]:
    """The sentence's periods, each with its meaning."""
    text = blank(sentence.text, (match.span() for match in TIME.finditer(sentence.text)))
    mentions: list[Mention] = []
    for period in find_periods(sentence.text, reckoning):
        label = lead(text, mentions[-1].period.end if mentions else 0, period.start).replace("~", " ")
        role = date_role(label)
        before = text[max(0, period.start - _REACH) : period.start]
        if label.lower().endswith("dated ") and _CONTRACT.search(before):
            role = Role.OTHER_DATE
        elif role == Role.DATED and _SIGNED.search(before):
            role = Role.PRINTED  # like a copy, a signature may come days later
        elif period.precision == Precision.RELATIVE or (period.days and period.days[0] != period.days[1]):
            # Nothing is made over several days, or "next day".
            role = None if role in MADE else role
        elif role is None and _EVENT.search(label) and _is_event(text, period):
            role = Role.TRADED
        mentions.append(Mention(period, role, sentence))
    return mentions


def _is_event(text: str, period: Period) -> bool:
    """Whether a date tells when something was done, as in "On January 9 we bid"."""
    before = text[max(0, period.start - 24) : period.start]
    if before == "On " or _HAPPENED.match(text, period.end):
        return bool(_TRADE_VERB.search(text, period.end, period.end + _REACH) or _TRADE_VERB.search(before))
    return bool(re.search(r"\b(?:on|of)\s*$", before) and _TRADE_VERB.search(before) and not re.search(r"\d", before))

"""The currencies and measures that a piece of text names, and whether they are those of a column."""

import re
from dataclasses import dataclass
from functools import lru_cache

_US, _DOLLAR, _CENT, _FOREIGN = "us", "dollar", "cent", "foreign"


def _word(pattern: str) -> str:
    return rf"(?<![a-z0-9])(?:{pattern})(?![a-z0-9])"


# The first that matches wins, so C$ is no dollar of ours.
_MONEY = {
    _FOREIGN: "[\u20ac\u00a3\u00a5\u20b9\u20a9\u20bd]|(?<![a-z])(?:c|ca|can|cdn|a|au|nz|mx|mex|r|hk)\\$|"
    + _word("eur|euros?|gbp|gbx|pence|sterling|cad|cdn|aud|nzd|mxn|pesos?|jpy|yen|cny|chf|canadian dollars?"),
    _US: r"us ?\$|" + _word(r"usd|u\.?s\.? dollars?"),
    _DOLLAR: r"\$|" + _word("dollars?"),
    _CENT: "\u00a2|" + _word("(?<!per )cents|(?:cent|ct|c)(?= ?/ ?(?:kwh|th|mmbtu|dth)| per )"),
}
# People write $/MW for $/MWh, so power and energy of one size count as one measure.
_MEASURES = {
    "mmbtu": "mm ?btus?|million btus?|million british thermal units?|dths?|de[ck]atherms?",
    "therm": "therms?|(?<=/)thm?",
    "mega": "mwhs?|mwhrs?|mw|megawatts?(?:[ -]?hours?)?",
    "kilo": "kwhs?|kw|kilowatts?(?:[ -]?hours?)?",
    "giga": "gwhs?|gw|gigawatts?(?:[ -]?hours?)?",
    "joule": "[gm]j|gigajoules?",
    "volume": "[mc]cf|mmcf|bcf|(?:thousand )?cubic (?:feet|foot|met(?:er|re)s?)|m3|barrels?|bbl|gallons?|gal",
    "weight": "short tons?|kg|lbs?",
    "tonne": "(?:metric )?ton(?:ne)?s?|mt(?: ?co2e?)?|tco2e?",
}
_NAMES = re.compile(
    "|".join(f"(?P<{name}>{each})" for name, each in (_MONEY | {k: _word(v) for k, v in _MEASURES.items()}).items())
)
_FILLER = re.compile(r"\b(?:per|in|us)\b|[\W_]")
_AMOUNT = re.compile(
    r"(?:[$\u20ac\u00a3]\d[\d.,]*|(?<![\w/.-])(?!\d{4}\b)\d[\d.]* ?(?:cents?|\u00a2))(?: ?/ ?\w+| per \w+)?"
)
_LONGEST = 500


@dataclass(frozen=True)
class Unit:
    money: frozenset[str]
    measures: frozenset[str]

    def __bool__(self) -> bool:
        return bool(self.money or self.measures)

    @property
    def is_other_money(self) -> bool:
        """A bare $ beside CAD is Canadian."""
        if _FOREIGN in self.money:
            return _US not in self.money
        return self.money == {_CENT}

    def differs_from(self, unit: str) -> bool:
        """Whether a figure in this unit would be wrong in a column of that one."""
        own = named_in(unit).measures
        return self.is_other_money or bool(own and self.measures and own.isdisjoint(self.measures))


def _plain(text: str) -> str:
    return " ".join(text[:_LONGEST].lower().replace("_", " ").split())


def _unit(names: set[str]) -> Unit:
    return Unit(frozenset(names & _MONEY.keys()), frozenset(names & _MEASURES.keys()))


@lru_cache(1024)
def named_in(text: str) -> Unit:
    """Return the unit that a heading or a label names."""
    return _unit({str(found.lastgroup) for found in _NAMES.finditer(_plain(text))})


def of_prices_in(prose: str) -> Unit:
    """Return the unit that a title or a footnote gives to prices.

    There "a 50 MW plant" and "a fee of 5 cents per therm" say nothing of the table.
    """
    text = _AMOUNT.sub(" ", _plain(prose))
    return _unit(
        {
            str(found.lastgroup)
            for found in _NAMES.finditer(text)
            if found.lastgroup in _MONEY or text[: found.start()].rstrip().endswith(("/", "per"))
        }
    )


def is_only_a_unit(text: str) -> bool:
    """Tell whether a text is a unit and no more, as "$/therm" is, and a generating unit called "THERM 1" is not."""
    rest, count = _NAMES.subn(" ", _plain(text))
    return bool(count) and not _FILLER.sub("", rest)


def remedy(stated: Unit, unit: str) -> str:
    """Word the end of a refusal, with the factor where it is exact."""
    advice = f"the figures must be in {unit or 'US dollars'}. Convert them"
    is_gas_price = unit == "$/MMBtu" and _FOREIGN not in stated.money
    if is_gas_price and stated.measures == {"therm"} and stated.money:
        return f"{advice}: {'divide' if stated.is_other_money else 'multiply'} by 10."
    return f"{advice}."

"""The number formats under which a workbook shows another number than it stores, such as 99% for 0.99, or a unit."""

import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from compliance.evidence.readers.number_formats import COMPARISONS, split_sections
from compliance.imports.tables import units

BUILT_IN = {9: "0%", 10: "0.00%", 67: "0%", 68: "0.00%"}  # by ID; a workbook does not spell these out

_LONGEST = 255  # Excel's limit
_TOKEN = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|.', re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *(-?\d+(?:\.\d+)?)\]")
_SCALING_COMMAS = re.compile(r"(?<=[0#?.]),+(?![,0#?])")
_FRACTION = re.compile(r"-?(?:0?\.[0-9]{1,20}|1(?:\.00?)?)")
_MAGNITUDES = {
    **dict.fromkeys(["k", "thousand", "thousands"], 1),
    **dict.fromkeys(["m", "mm", "mn", "mil", "million", "millions"], 2),
    **dict.fromkeys(["b", "bn", "billion", "billions"], 3),
}


@dataclass(frozen=True)
class Scaled:
    """A number that is shown as a percentage, divided by a power of 1,000, or with a unit other than dollars."""

    stored: Decimal
    shown: Decimal
    is_percentage: bool
    label: str = ""

    def __str__(self) -> str:
        return f"{self.shown:f}%" if self.is_percentage else f"{self.stored:f}"


@dataclass(frozen=True)
class _Section:
    condition: tuple[str, Decimal] | None
    power: int  # of ten, from the stored number to the shown
    is_percentage: bool
    label: str = ""


@dataclass(frozen=True)
class NumberFormat:
    sections: tuple[_Section, ...]

    def applied_to(self, number: Decimal) -> Decimal | Scaled:
        section = self._section_for(number)
        if not (section.power or section.label) or not number:
            return number
        return Scaled(number, Decimal(f"{number.scaleb(section.power):f}"), section.is_percentage, section.label)

    def applied_to_text(self, text: str) -> str | Scaled:
        """A fraction that is stored as text in a cell formatted for percentages is still that fraction."""
        fraction = unicodedata.normalize("NFKC", text).strip().replace(",", ".")
        cell = self.applied_to(Decimal(fraction)) if _FRACTION.fullmatch(fraction) else None
        return cell if isinstance(cell, Scaled) and cell.is_percentage else text

    def _section_for(self, number: Decimal) -> _Section:
        """Without conditions of their own, the first is for positive numbers and the second for negative ones."""
        if not any(section.condition for section in self.sections):
            return self.sections[number < 0 and len(self.sections) > 1]
        for section in self.sections:
            if section.condition is None or COMPARISONS[section.condition[0]](number, section.condition[1]):
                return section
        return self.sections[-1]


@lru_cache(1024)
def scaling(code: str) -> NumberFormat | None:
    """Read a format as Excel writes it, such as `0.0%`. Return None if it shows every number as it is stored."""
    sections = tuple(map(_section, split_sections(_TOKEN.findall(code[:_LONGEST]))))
    return NumberFormat(sections) if any(section.power or section.label for section in sections) else None


def _section(tokens: list[str]) -> _Section:
    condition = next(((found[1], Decimal(found[2])) for each in tokens if (found := _CONDITION.fullmatch(each))), None)
    bare = "".join(each for each in tokens if len(each) == 1)  # a quoted or escaped % is only a label
    if "%" in bare:
        return _Section(condition, 2, is_percentage=True)
    thousands = sum(map(len, _SCALING_COMMAS.findall(bare)))
    label = re.findall(r"[a-z]+", "".join(each for each in tokens if each[0] not in "[_*").lower())
    if any(_MAGNITUDES.get(word) == thousands for word in label):  # 1.5K is the number that is stored
        thousands = 0
    return _Section(condition, -3 * thousands, is_percentage=False, label=_unit_label(tokens))


def _unit_label(tokens: list[str]) -> str:
    """The text beside the number, if it names a measure or money other than dollars."""
    label = "".join(map(_shown, tokens)).strip(" ()-")
    unit = units.named_in(label)
    return label if unit.measures or unit.is_other_money else ""


def _shown(token: str) -> str:
    if token.startswith("[$"):  # a currency, and then its locale
        return token[2:-1].partition("-")[0]
    return " " if token[0] in "[_*0#?.," else token.strip('"').removeprefix("\\")

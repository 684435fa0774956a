"""Numbers as people write them."""

import re
import unicodedata
from decimal import Decimal

from compliance.imports.tables.options import DecimalMark

_DASHES = str.maketrans(dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014", "-") | {"\u2019": "'"})
_DOLLARS = re.compile(r"US\$|\$|USD", re.IGNORECASE)
_SIGNED = re.compile(r"\((?P<a>.+)\)|-(?P<b>.+)|(?P<c>.+)-|\+?(?P<positive>.+)")
_MAX_LENGTH = 40


def _form(mark: str, separators: str) -> re.Pattern[str]:
    whole = rf"[1-9]\d{{0,2}}(?P<gap>[{separators}])\d{{3}}(?:(?P=gap)\d{{3}})*|\d*"
    return re.compile(
        rf"(?=[{mark}]?\d)(?P<whole>{whole})(?:[{mark}](?P<fraction>\d*))?(?P<power>[eE][-+]?\d\d?)?", re.ASCII
    )


_FORMS = {DecimalMark.POINT: _form(".", ", '"), DecimalMark.COMMA: _form(",", ". '")}


def readings(text: str, unit: str = "") -> dict[DecimalMark, Decimal]:
    """Return the number under each decimal mark that gives one."""
    text = unicodedata.normalize("NFKC", text).translate(_DASHES)
    if unit and text.lower().endswith(unit.lower()):
        text = text[: -len(unit)]
    signed = _SIGNED.fullmatch(_DOLLARS.sub(" ", text, count=1).strip())
    if not signed or len(text) > _MAX_LENGTH:
        return {}
    sign = "" if signed["positive"] else "-"
    digits = signed[signed.lastindex or 0].strip()
    found = {}
    for mark, form in _FORMS.items():
        if parts := form.fullmatch(digits):
            whole = parts["whole"].replace(parts["gap"] or " ", "")
            # An exponent never follows grouped digits, so 1.234E+03 has one reading.
            if not (parts["gap"] and parts["power"]):
                found[mark] = Decimal(f"{sign}{whole or 0}.{parts['fraction'] or ''}{parts['power'] or ''}")
    return found

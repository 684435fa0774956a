"""A cell's value as Excel displays it under a number format, with US conventions."""

import calendar
import operator
import re
from datetime import date, timedelta
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction

# The formats that a workbook gives only by number (ECMA-376 part 1, 18.8.30).
BUILT_IN = {
    **{0: "General", 1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00", 9: "0%", 10: "0.00%", 11: "0.00E+00"},
    **dict.fromkeys((5, 6, 42), "$#,##0;($#,##0)"),
    **dict.fromkeys((7, 8, 44), "$#,##0.00;($#,##0.00)"),
    **{12: "# ?/?", 13: "# ??/??", 14: "m/d/yyyy", 15: "d-mmm-yy", 16: "d-mmm", 17: "mmm-yy", 18: "h:mm AM/PM"},
    **{19: "h:mm:ss AM/PM", 20: "h:mm", 21: "h:mm:ss", 22: "m/d/yyyy h:mm"},
    **dict.fromkeys((37, 38, 41), "#,##0;(#,##0)"),
    **dict.fromkeys((39, 40, 43), "#,##0.00;(#,##0.00)"),
    **{45: "mm:ss", 46: "[h]:mm:ss", 47: "mm:ss.0", 48: "##0.0E+0", 49: "@"},
}
_TOKEN = re.compile(r'"[^"]*"?|[\\_*].|\[[^\]]*\]|general|am/pm|a/p|e[+-]|y+|m+|d+|h+|s+|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)\s*(-?[\d.]+)\]")
_OF_TIME = re.compile(r"y+|m+|d+|h+|s+|\[(h+|m+|s+)\]|am/pm|a/p", re.IGNORECASE)
COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq}
COMPARISONS["<>"] = operator.ne
_PADDING = {"0": "0", "#": "", "?": ""}
_EXACT = Context(prec=800, rounding=ROUND_HALF_UP)
_LONGEST = 255


def displayed(value: float | str, code: str, *, from_1904: bool = False) -> str:
    """Write a value under a number format.

    Raise ValueError or ArithmeticError for a format or a date that Excel could not show either.
    """
    if len(code) > _LONGEST:
        raise ValueError(code)
    sections, for_text = _sections(code)
    if isinstance(value, str):
        return "".join(value if token == "@" else _literal(token) for token in for_text).strip()  # noqa: S105
    number = Decimal(f"{value:.15g}")
    tokens, signed = _section(sections, number)
    if any(_OF_TIME.fullmatch(token) for token in tokens):
        return _moment(tokens, number, from_1904).strip()
    text = _number(tokens, abs(number)).strip()
    return f"-{text}" if signed and number < 0 and re.search("[1-9]", text) else text


def iso_format(value: float, code: str) -> str | None:
    """Return the format that writes in ISO 8601 what this one shows as a day, or None if it shows no day."""
    tokens, _ = _section(_sections(code[:_LONGEST])[0], Decimal(f"{value:.15g}"))
    units = {token[0].lower() for token in tokens if _OF_TIME.fullmatch(token)}
    if "d" not in units:
        return "yyyy-mm" if "y" in units else None
    return "yyyy-mm-dd" + " hh:mm" * ("h" in units) + ":ss" * ({"h", "s"} <= units)


def hides_sign(value: float | str, code: str) -> bool:
    """Tell whether a negative number is displayed with no minus sign or brackets, as when only its colour marks it."""
    if isinstance(value, str) or value >= 0:
        return False
    text = displayed(value, code)
    return bool(re.search("[1-9]", text)) and not re.search("[-\u2212\u2013(]", text)


def disguises(value: float | str, code: str) -> bool:
    """Tell whether the format puts words in the value's place, writes digits of its own, or divides by thousands."""
    if isinstance(value, str):
        return value.strip() not in displayed(value, code)
    tokens, _ = _section(_sections(code)[0], Decimal(f"{value:.15g}"))
    if any(_OF_TIME.fullmatch(token) for token in tokens):
        return False
    if not any(token in _PADDING or token.lower() == "general" for token in tokens):
        return bool(value) or bool(re.search("[1-9]", displayed(value, code)))
    written = "".join(_literal(token) for token in tokens if token not in _PADDING)
    pattern = "".join(token if len(token) == 1 else " " for token in tokens)
    return bool(re.search(r"(?<![/\d])\d", written) or re.search(r"[0#?.],+(?![0#?,])", pattern))


def split_sections(tokens: list[str]) -> list[list[str]]:
    """Split a format's tokens at each semicolon."""
    sections: list[list[str]] = [[]]
    for token in tokens:
        if token == ";":  # noqa: S105 - no password
            sections.append([])
        else:
            sections[-1].append(token)
    return sections


def _sections(code: str) -> tuple[list[list[str]], list[str]]:
    """The tokens of each section for numbers, and of the one for text."""
    sections = split_sections(_TOKEN.findall(code or "General"))
    for_text = sections.pop() if len(sections) > 3 or "@" in sections[-1] else ["@"]
    return sections or [["General"]], for_text


def general(value: float | Decimal) -> str:
    """Write a number to the 15 digits that Excel keeps."""
    return f"{float(value):.15g}".upper()


def _section(sections: list[list[str]], number: Decimal) -> tuple[list[str], bool]:
    """The section for this number, and whether it needs a minus sign put before it."""
    conditions = [next(filter(None, map(_CONDITION.fullmatch, tokens)), None) for tokens in sections]
    if not any(conditions):
        index = 1 if number < 0 and len(sections) > 1 else 2 if not number and len(sections) > 2 else 0
        return sections[index], index == 0
    for index, (tokens, condition) in enumerate(zip(sections, conditions, strict=True)):
        if condition:
            if COMPARISONS[condition[1]](number, limit := Decimal(condition[2])):
                return tokens, not (condition[1] in ("<", "<=") and limit <= 0)
        elif index != 1 or len(sections) == 2 or number < 0:
            return tokens, not {"-", "(", "\\-", "\\("} & set(tokens[:2])
    return ["General"], True


def _literal(part: str) -> str:
    if part.startswith("["):  # a colour, a condition, or a currency with its locale
        return part[2:-1].partition("-")[0] if part.startswith("[$") else ""
    return {'"': part.strip('"'), "\\": part[1:], "_": " ", "*": ""}.get(part[0], part)


def _number(parts: list[str], number: Decimal) -> str:
    lowered = [part.lower() for part in parts]
    if "general" in lowered or not _PADDING.keys() & set(parts):
        return "".join(general(number) if part.lower() == "general" else _literal(part) for part in parts)
    number *= 100 ** parts.count("%")
    if "/" in parts and parts[parts.index("/") - 1] in _PADDING:
        return _fraction(parts, number)
    if not (at := next((index for index, part in enumerate(lowered) if part in ("e+", "e-")), 0)):
        return _fixed(parts, number)
    whole, decimals = _around_point(parts[:at])
    step = max(1, _places(whole))
    power = number.adjusted() // step * step if number else 0
    if _rounded(number.scaleb(-power), _places(decimals)) >= 10**step:
        power += step
    sign = "-" if power < 0 else parts[at][1].strip("-")
    return f"{_fixed(parts[:at], number.scaleb(-power))}E{sign}{_fixed(parts[at + 1 :], Decimal(abs(power)))}"


def _around_point(parts: list[str]) -> tuple[list[str], list[str]]:
    at = parts.index(".") if "." in parts else len(parts)
    return parts[:at], parts[at:]


def _places(parts: list[str]) -> int:
    return sum(part in _PADDING for part in parts)


def _rounded(number: Decimal, places: int) -> Decimal:
    return number.quantize(Decimal(1).scaleb(-places), context=_EXACT)


def _fixed(parts: list[str], number: Decimal) -> str:
    kept: list[str] = []
    grouped = False
    for index, part in enumerate(parts):
        if part != "," or not kept or kept[-1] not in (*_PADDING, "."):
            kept.append(part)
        elif next((later for later in parts[index:] if later != ","), "") in _PADDING:
            grouped = True
        else:
            number /= 1000
    whole, decimals = _around_point(kept)
    left, _, right = f"{_rounded(number, _places(decimals)):f}".partition(".")
    before, after = list(left.lstrip("0")), list(right.rstrip("0"))
    first = next((index for index, part in enumerate(whole) if part in _PADDING), None)
    if first is None:
        whole, first = [*whole, "#"], len(whole)
    text, written = "", 0
    for index, part in reversed(list(enumerate(whole))):
        if part not in _PADDING:
            text = _literal(part) + text
            continue
        digits = [before.pop()] if before else list(_PADDING[part])
        for digit in [*digits, *(reversed(before) if index == first else ())]:
            text = digit + ("," if grouped and written and written % 3 == 0 else "") + text
            written += 1
    for part in decimals:
        text += _literal(part) if part not in _PADDING else after.pop(0) if after else _PADDING[part]
    return text


def _fraction(parts: list[str], number: Decimal) -> str:
    start = end = parts.index("/")
    while start and parts[start - 1] in _PADDING:
        start -= 1
    while end + 1 < len(parts) and (parts[end + 1] in _PADDING or parts[end + 1].isdigit()):
        end += 1
    below = "".join(parts[parts.index("/") + 1 : end + 1])
    if below.isdigit() and int(below):
        top, bottom = int(_rounded(number * int(below), 0)), int(below)
    else:
        top, bottom = Fraction(number).limit_denominator(10 ** len(below) - 1).as_integer_ratio()
    whole, top = divmod(top, bottom) if _places(parts[:start]) else (0, top)
    lead = _fixed(parts[:start], Decimal(whole))
    rest = f"{top}/{bottom}" if top else "" if whole or "0" in lead else "0"
    return lead + rest + "".join(map(_literal, parts[end + 1 :]))


def _moment(parts: list[str], serial: Decimal, from_1904: bool) -> str:
    if serial < 0:
        raise ValueError(serial)
    places = parts.count("0") if "." in parts else 0
    total, fraction = divmod(_rounded(serial * 86400, places), 1)
    days, seconds = divmod(int(total), 86400)
    # Excel counts a February 29 in 1900.
    day = (date(1904, 1, 1) if from_1904 else date(1899, 12, 30 if days > 60 else 31)) + timedelta(days)
    codes = [part.lower() if _OF_TIME.fullmatch(part) else "" for part in parts]
    hour = seconds // 3600
    clock = {"h": (hour % 12 or 12) if {"am/pm", "a/p"} & set(codes) else hour, "m": seconds // 60 % 60}
    clock["s"] = seconds % 60
    text, decimals = "", list(f"{fraction:f}"[2:])
    for index, (part, code) in enumerate(zip(parts, codes, strict=True)):
        earlier, later = (
            "".join(some).replace("[", "").replace("]", "") for some in (codes[:index], codes[index + 1 :])
        )
        width = min(len(code), 2)
        if not code:
            text += decimals.pop(0) if part == "0" and decimals else _literal(part)
        elif code[0] == "[":
            text += f"{int(total) // {'h': 3600, 'm': 60, 's': 1}[code[1]]:0{len(code) - 2}}"
        elif code[0] == "a":
            text += part.split("/")[hour >= 12]
        elif code[0] in "hs" or (code in ("m", "mm") and (earlier.endswith("h") or later.startswith("s"))):
            text += f"{clock[code[0]]:0{width}}"
        elif code[0] == "y":
            text += str(day.year) if len(code) > 2 else f"{day.year % 100:02}"
        elif len(code) <= 2:
            text += f"{day.month if code[0] == 'm' else day.day:0{width}}"
        else:
            name = calendar.month_name[day.month] if code[0] == "m" else calendar.day_name[day.weekday()]
            text += name[:3] if len(code) == 3 else name[0] if code == "mmmmm" else name
    return text

"""Template filters, so that a date or an amount reads the same on every page as it does in a trace."""

import re
from datetime import date, datetime
from decimal import Decimal

from django import template

from rules import words
from rules.dates import pacific

register = template.Library()

_TONES = {
    "good": {"pass", "met", "supported", "approved", "accepted", "overturned", "eligible"},
    "bad": {"fail", "missed", "late", "unsupported", "refused", "denied", "barred"},
    "warn": {"needs_review", "capped", "adr_window", "adr_pending", "pending"},
    "busy": {"open", "awaiting_response", "under_review"},
}


@register.filter
def day(value: date | None) -> str:
    """Write a date, or an instant's Pacific day, in words. None gives ""."""
    if not value:
        return ""
    return words.day(pacific.day_of(value) if isinstance(value, datetime) else value)


@register.filter
def instant(value: datetime | None) -> str:
    """Write an instant in words, in Pacific time. None gives ""."""
    return words.instant(value) if value else ""


@register.filter
def money(value: Decimal | str | None) -> str:
    """Write an amount in dollars. None and "" give ""."""
    return "" if value is None or value == "" else words.money(Decimal(value))


@register.filter
def number(value: Decimal | int | str | None) -> str:
    return "" if value is None or value == "" else words.number(Decimal(value))


@register.filter
def label(value: str) -> str:
    return words.sentence_case(words.name(value))


@register.filter
def in_words(text: str) -> str:
    """Write the names of parameters in a pack's prose as the rule book heads them."""
    return re.sub(r"\b[a-z]+(?:_[a-z]+)+\b", lambda name: f"“{label(name[0])}”", text)


@register.inclusion_tag("parts/badge.html")
def badge(value: str, text: str = "") -> dict[str, str]:
    tone = next((tone for tone, values in _TONES.items() if value in values), "plain")
    return {"tone": tone, "text": text or label(value)}


@register.inclusion_tag("parts/icon.html")
def icon(name: str) -> dict[str, str]:
    """Draw a small picture beside a label. A name that has none gives a sheet of paper."""
    return {"name": name}


@register.inclusion_tag("parts/why.html")
def why(fired: object, about: str = "") -> dict[str, object]:
    """Show a fired rule, or a trace, behind a "Why?". `about` tells a screen reader which one it is."""
    return {"trace": fired if isinstance(fired, list | tuple) else [fired], "about": about}


@register.inclusion_tag("parts/heading.html", takes_context=True)
def heading(
    context: template.RequestContext, text: str, sort: str, css: str = "", under: str = ""
) -> dict[str, object]:
    """A column's heading. On a `FilteredList` that can be sorted by it, it is the link that does so.

    `under` names the sort for what the column's cells show on their second line.
    """
    view, parts = context.get("view"), []
    for words_shown, name in [(text, sort), *([(label(under), under)] if under else [])]:
        part: dict[str, str | None] = {"text": words_shown}
        if view is not None and name in getattr(view, "sorts", ()):
            query = context.request.GET.copy()
            query.pop("page", None)
            query["sort"] = f"-{name}" if view.sort == name else name
            part |= {"query": query.urlencode(), "order": {name: "ascending", f"-{name}": "descending"}.get(view.sort)}
        parts.append(part)
    return {"parts": parts, "css": css, "order": next(filter(None, (part.get("order") for part in parts)), None)}

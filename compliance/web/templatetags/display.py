"""Template filters, so that a date or an amount reads the same on every page as it does in a trace."""

from datetime import date, datetime
from decimal import Decimal

from django import template
from django.urls import reverse

from rules import pacific, words

register = template.Library()

_TONES = {
    "good": {"pass", "met", "supported", "approved", "accepted", "overturned", "eligible"},
    "bad": {"fail", "missed", "late", "unsupported", "refused", "denied", "barred"},
    "warn": {"needs_review", "capped", "adr_window", "adr_pending", "pending"},
    "busy": {"open", "awaiting_response", "under_review"},
}


@register.filter
def day(value: date | None) -> str:
    if not value:
        return ""
    return words.day(pacific.day_of(value) if isinstance(value, datetime) else value)


@register.filter
def instant(value: datetime | None) -> str:
    return words.instant(value) if value else ""


@register.filter
def money(value: Decimal | str | None) -> str:
    return "" if value is None or value == "" else words.money(Decimal(value))


@register.filter
def number(value: Decimal | int | str | None) -> str:
    return "" if value is None or value == "" else words.number(Decimal(value))


@register.filter
def label(value: str) -> str:
    return words.sentence_case(words.name(value))


@register.inclusion_tag("parts/badge.html")
def badge(value: str, text: str = "") -> dict[str, str]:
    tone = next((tone for tone, values in _TONES.items() if value in values), "plain")
    return {"tone": tone, "text": text or label(value)}


@register.inclusion_tag("parts/why.html")
def why(steps: object, about: str = "") -> dict[str, object]:
    """One step of a trace, or several, behind a "Why?". `about` tells a screen reader which one it is."""
    return {"steps": steps if isinstance(steps, list | tuple) else [steps], "about": about}


@register.inclusion_tag("parts/tab.html", takes_context=True)
def tab(context: template.RequestContext, url_name: str, text: str) -> dict[str, object]:
    address, here = reverse(url_name), context.request.path
    return {
        "address": address,
        "text": text,
        "current": here == address or (address != "/" and here.startswith(address)),
    }

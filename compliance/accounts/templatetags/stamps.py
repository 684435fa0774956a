"""Extends Django's {% csrf_token %}, so that no form can be written without its stamp (see held_forms)."""

from django import template
from django.template.defaulttags import CsrfTokenNode
from django.utils.html import format_html

from compliance.accounts.services import held_forms

register = template.Library()


@register.simple_tag(takes_context=True)
def csrf_token(context: template.Context) -> str:
    token = CsrfTokenNode().render(context)
    user = getattr(context.get("request"), "user", None)
    if user is None or not user.is_authenticated:
        return token
    title = ": ".join(str(part) for name in ("back", "title") if (part := context.get(name)))
    stamp = held_forms.stamp(user, title)
    return format_html('{}<input type="hidden" name="{}" value="{}">', token, held_forms.STAMP_FIELD, stamp)

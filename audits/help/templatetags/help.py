from django import template
from django.urls import reverse

from audits.help.topics import CONTENTS, topic_of

register = template.Library()


@register.simple_tag(takes_context=True)
def help_address(context: template.Context) -> str:
    """The address of the help for the page being drawn. An error page may have no request, or no route."""
    route = getattr(context.get("request"), "resolver_match", None)
    role, kind = getattr(context.get("user"), "role", ""), getattr(context.get("case"), "kind", "")
    return reverse("help") + (topic_of(route.view_name if route else "", role, kind) or CONTENTS)

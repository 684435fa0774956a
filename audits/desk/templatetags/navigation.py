from django import template

from audits.desk import navigation
from compliance.web.views import user_of

register = template.Library()


@register.simple_tag(takes_context=True)
def menus(context: template.RequestContext) -> dict[str, list[navigation.Link]]:
    first, tabs = navigation.menus(user_of(context.request), context.request.path)
    return {"first": first, "tabs": tabs}

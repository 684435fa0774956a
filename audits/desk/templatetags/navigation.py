from contextlib import suppress
from typing import Any

from django import template

from audits.desk import navigation
from audits.desk.models import LONGEST_NAME
from audits.desk.selectors import saved_views
from compliance.web.views import user_of
from rules.errors import InputError

register = template.Library()


@register.simple_tag(takes_context=True)
def menus(context: template.RequestContext) -> dict[str, list[navigation.Link]]:
    first, tabs = navigation.menus(user_of(context.request), context.request.path)
    return {"first": first, "tabs": tabs}


@register.simple_tag(takes_context=True)
def view_here(context: template.RequestContext) -> dict[str, Any]:
    """Return the user's saved `views`, this page's `address` if it is a list, and the view that is `saved` for it."""
    request, address = context.request, ""
    read: dict[Any, Any] = context.render_context.dicts[0]  # so that the menu and the list share one query
    if "views" not in read:
        read["views"] = saved_views.views_of(user_of(request))
    with suppress(InputError):
        address = saved_views.list_address(request.get_full_path())
    saved = next((view for view in read["views"] if view.address == address), None)
    return {"views": read["views"], "address": address, "saved": saved, "longest_name": LONGEST_NAME}

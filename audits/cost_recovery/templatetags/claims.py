from django import template
from django.utils import timezone

from audits.cost_recovery import services
from audits.cost_recovery.selectors import KIND
from audits.cost_recovery.shortfalls import ChangeRequest
from compliance.rulebook.selectors import pack_in_force
from rules.engine.fallback import declared
from rules.errors import Refusal

register = template.Library()


@register.filter
def claimable(request: ChangeRequest) -> bool:
    """Return whether the rules let a claim be made on the request."""
    pack = pack_in_force(KIND, timezone.localdate())
    try:
        pack.enforce("claimable", declared(pack, services.request_facts(request)))
    except Refusal:
        return False
    return True

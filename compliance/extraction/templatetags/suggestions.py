from collections.abc import Mapping
from typing import Any

from django import template

from compliance.evidence.descriptions import Description
from compliance.evidence.models import Document
from compliance.extraction.confirming import outcomes

register = template.Library()


@register.inclusion_tag("extraction/confirmed.html")
def confirmed(record: Mapping[str, Any] | None, stated: Description | Document, by: object) -> dict[str, object]:
    """Show what was suggested for a document, and what a person made of it. With no `record`, show nothing."""
    if not record:
        return {}
    found = outcomes(record, Description.of(stated) if isinstance(stated, Document) else stated)
    places = dict.fromkeys(each["place"] for each in record["places"])
    return {"outcomes": found, "changed": sum(not each.confirmed for each in found), "places": list(places), "by": by}

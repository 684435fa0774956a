"""What the price checks share."""

from rules.screening.fields import Column

NODE = Column("node", "text", "The Pricing Node", aliases=("NODE_ID", "PNODE", "RESOURCE_NAME", "location"), upper=True)
_SERVICES = {
    "regulation_up": ("RU", "reg up", "up"),
    "regulation_down": ("RD", "reg down", "down"),
    "spinning_reserve": ("SR", "spin", "spinning"),
    "non_spinning_reserve": ("NR", "non-spin", "non-spinning"),
}


def _service(*choices: str) -> Column:
    synonyms = {spelling: choice for choice in choices for spelling in _SERVICES[choice]}
    return Column(
        "service", "choice", "The Ancillary Service", choices=choices, synonyms=synonyms, aliases=("product",)
    )


SERVICE = _service(*_SERVICES)
REGULATION = _service("regulation_up", "regulation_down")

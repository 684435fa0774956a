"""Tells whether two names mean one gas hub. A name that is not known is never taken for another hub."""

import re

_CITYGATE = r"(?:citygate|cg|gate)"
# Each pattern, in a name with only its letters left, and the hubs that it may mean. The first that matches is used.
_NAMES = [
    (re.compile(pattern), frozenset(hubs.split()))
    for pattern, hubs in {
        rf"(?:socal|scg|southerncalifornia).*{_CITYGATE}": "socal-citygate",
        rf"(?:pge|pgande|pacificgas).*{_CITYGATE}": "pge-citygate",
        r"malin": "malin",
        r"(?:pge|pgande).*(?:south|topock)": "pge-south",
        r"topock": "socal-border pge-south",
        r"ehrenberg": "socal-border south-mainline",
        r"(?:socal|scg).*border|needles|wheelerridge": "socal-border",
        r"socal|^scg$": "socal-citygate socal-border",
        r"^(?:pge|pgande)$": "pge-citygate pge-south",
        rf"^{_CITYGATE}$": "socal-citygate pge-citygate",
        r"^border$": "socal-border pge-south malin",
        r"opal|kern.*rec|wypool|wyomingpool": "opal",
        r"kern.*del": "kern-delivered",
        r"kern": "opal kern-delivered",
        r"blanco|sanjuan|bondad": "san-juan",
        r"(?:elpaso|^ep|epng).*mainline": "south-mainline",
        r"permian": "permian",
        r"^(?:elpaso|epng)$": "san-juan permian south-mainline",
        r"henry": "henry",
        **{name: name for name in ("waha", "sumas", "stanfield", "kingsgate", "aeco")},
    }.items()
]


def meanings(name: str) -> frozenset[str]:
    """Return the hubs that a name may mean: none if it is not known, and several if it is short for more than one."""
    letters = re.sub("[^a-z]", "", name.lower())
    return next((hubs for pattern, hubs in _NAMES if pattern.search(letters)), frozenset())


def match(one: str, other: str) -> str:
    """Return "identical", "different" or "unclear"."""
    ones, others = meanings(one), meanings(other)
    if _spelling(one) == _spelling(other) or (ones == others and len(ones) == 1):
        return "identical"
    return "different" if ones and others and ones.isdisjoint(others) else "unclear"


def _spelling(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower()).replace("citygate", "cg")

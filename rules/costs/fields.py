"""The kinds of value that cost data is made of."""

from collections.abc import Callable
from decimal import Decimal
from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator, Field

_LARGEST = 10**9
_MOST_PLACES = 40


def _workable(value: Decimal) -> Decimal:
    """Exact arithmetic on 1e999999 or its inverse would never end."""
    if not -_LARGEST < value < _LARGEST:
        raise ValueError(f"is too large: the limit is {_LARGEST:,}")
    if not -_MOST_PLACES <= int(value.as_tuple().exponent) <= _MOST_PLACES:
        raise ValueError(f"has more than {_MOST_PLACES} decimal places")
    return value


def in_case(change: Callable[[str], str]) -> BeforeValidator:
    """Return a validator that strips a text, and puts it in the case that `change` gives."""
    return BeforeValidator(lambda raw: change(raw.strip()) if isinstance(raw, str) else raw)


Signed = Annotated[Decimal, AfterValidator(_workable)]
Amount = Annotated[Signed, Field(ge=0)]
Positive = Annotated[Signed, Field(gt=0)]
Percent = Annotated[Signed, Field(ge=0, le=100)]
Name = Annotated[str, Field(min_length=1, max_length=100)]

Market = Annotated[Literal["DAM", "RTM"], in_case(str.upper)]
BidType = Literal["start_up", "minimum_load", "energy"]
Methodology = Annotated[Literal["proxy", "registered"], in_case(str.lower)]
Fuel = Annotated[
    Literal[
        "gas", "oil", "coal", "nuclear", "hydro", "solar", "wind", "geothermal", "biomass", "biogas", "storage", "other"
    ],
    in_case(str.lower),
]
Technology = Annotated[
    Literal[
        "solar",
        "nuclear",
        "coal",
        "wind",
        "hydro",
        "combined_cycle",
        "steam",
        "geothermal",
        "landfill_gas",
        "combustion_turbine",
        "reciprocating_engine",
        "biomass",
    ],
    in_case(str.lower),
]
EnergyOption = Annotated[
    Literal["variable_cost", "negotiated", "lmp", "frequently_mitigated", "hydro", "storage"], in_case(str.lower)
]

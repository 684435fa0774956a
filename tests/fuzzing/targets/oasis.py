"""OASIS's XML, for each kind of import that takes it."""

from collections.abc import Iterator

from tests.compliance.imports.files import oasis_xml
from tests.fuzzing.inputs import joined
from tests.fuzzing.targets.tables import preview

SOURCES = [
    *(f"compliance/imports/tables/{each}.py" for each in ("oasis", "delimited", "encodings", "headers", "rows")),
    *("compliance/prices/kinds/*.py", "compliance/imports/resources.py"),
]
_HOUR = {
    "OPR_DATE": "2024-01-15",
    "INTERVAL_NUM": 1,
    "INTERVAL_START_GMT": "2024-01-15T08:00:00-00:00",
    "INTERVAL_END_GMT": "2024-01-15T09:00:00-00:00",
}
_PARTS = {"LMP_PRC": 41.5, "LMP_ENE_PRC": 40, "LMP_CONG_PRC": 1, "LMP_LOSS_PRC": 0.5}
read = preview


def seeds() -> Iterator[bytes]:
    lmps = [{"DATA_ITEM": item, "RESOURCE_NAME": "N1", **_HOUR, "VALUE": value} for item, value in _PARTS.items()]
    yield joined("lmps", oasis_xml(lmps, "PRC_LMP", market="DAM"))
    five_minutes = [each | {"INTERVAL_END_GMT": "2024-01-15T08:05:00-00:00"} for each in lmps]
    yield joined("lmps", oasis_xml(five_minutes, "PRC_INTVL_LMP", under_each_header=2))
    fuel = {"DATA_ITEM": "FUEL_PRC", "RESOURCE_NAME": "FR1", **_HOUR, "VALUE": 7.05}
    yield joined("fuel-prices", oasis_xml([fuel, fuel | {"INTERVAL_NUM": 2}]))
    allowance = {"OPR_DATE": "2024-01-15", "GHG_ALLOWANCE_PRC": 15.3}
    yield joined("ghg-prices", oasis_xml([allowance], "PRC_GHG_ALLOWANCE", market="DAM"))

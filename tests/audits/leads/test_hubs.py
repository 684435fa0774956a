import pytest
from python_calamine import CalamineWorkbook

from audits.leads import hubs


@pytest.mark.parametrize(
    ("one", "other", "expected"),
    [
        ("SoCal CG", "SoCal Citygate", "identical"),
        ("Socal City-Gate", "Southern California Gas Citygate", "identical"),
        ("PGE CG", "PG&E Citygate", "identical"),
        ("PG&E Malin", "Malin", "identical"),
        ("Sumas", "Northwest Sumas", "identical"),
        ("Kern River Delivered", "Kern Delivery", "identical"),
        ("Meter 7", "meter-7", "identical"),
        ("SoCal Border", "SoCal Citygate", "different"),
        ("PG&E CG", "SoCal Citygate", "different"),
        ("SoCal", "PG&E Citygate", "different"),
        ("SoCal", "SoCal Citygate", "unclear"),
        ("Citygate", "PG&E Citygate", "unclear"),
        ("Opal", "Kern River", "unclear"),
        ("Plant gate", "Malin", "unclear"),
    ],
)
def test_two_names(one, other, expected):
    assert hubs.match(one, other) == hubs.match(other, one) == expected


def test_every_hub_in_the_real_workbook_is_known(real_data):
    rows = CalamineWorkbook.from_path(real_data / "wecc_fuelregions.xlsx").get_sheet_by_name("GPI_Fuel_Region")
    names = {row[1] for row in rows.to_python()[1:]} - {""}
    assert len(names) > 10
    assert [name for name in names if not hubs.meanings(name)] == []

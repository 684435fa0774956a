import io
import zipfile
from datetime import date
from decimal import Decimal

import pytest

from compliance.prices import selectors
from compliance.prices.models import FuelRegion
from rules.dates import pacific
from tests.compliance.prices.importing import read, refused, store

PRICES = ["fuel-prices", "ghg-prices", "lmps"]


@pytest.fixture
def real(real_data):
    def content_and_name(pattern):
        (path,) = real_data.glob(pattern)
        return path.read_bytes(), path.name

    return content_and_name


def test_fuel_regions(db, real):
    assert store("fuel-regions", *real("wecc*")) == (181, 0, 0)
    assert store("fuel-regions", *real("wecc*")) == (0, 0, 181)
    assert "\n" in FuelRegion.objects.get(code="FRAEC1").transportation_cost
    assert FuelRegion.objects.get(code="FRAVA").pricing_hub == ""


def test_frsce3(db, real):
    assert store("fuel-prices", *real("prc_fuel*")) == (976, 0, 0)
    assert store("fuel-prices", *real("prc_fuel*")) == (0, 0, 976)
    days = [selectors.fuel_price_on("FRSCE3", date(2024, 1, day)) for day in (12, 13)]
    assert [(each.price, each.delivered) for each in days] == [(Decimal("7.05"), True), (Decimal("14.81"), True)]


def test_henry_hub(db, real):
    assert "no column for region" in refused("fuel-prices", *real("henry*"))
    (gap,) = read("fuel-prices", *real("henry*"), region="HENRY")[1].gaps.listed
    assert "2018-01-05" in gap.reason
    store("fuel-prices", *real("henry*"), region="HENRY")
    found = selectors.fuel_price_on("HENRY", date(2018, 1, 5))
    assert (found.day, found.delivered) == (date(2018, 1, 4), False)


def test_lmps_over_the_long_day(db, real):
    assert store("lmps", *real("PRC_LMP*")) == (3 * 73, 0, 0)
    assert store("lmps", *real("PRC_LMP*")) == (0, 0, 3 * 73)
    day = date(2019, 11, 3)
    hours = selectors.lmps_between("NP15SLAK_5_N001", pacific.start_of(day), pacific.end_of(day))
    assert len(hours) == 25
    assert all(abs(each.energy + each.congestion + each.loss - each.price) < Decimal("0.001") for each in hours)


def test_dates_and_hours_alone_give_the_instants_that_oasis_does(real):
    content, _ = real("PRC_LMP*")
    without_instants = b"\n".join(line.split(b",", 2)[2] for line in content.splitlines())
    assert read("lmps", without_instants)[0] == read("lmps", content)[0]


@pytest.mark.parametrize("kind", PRICES)
def test_oasis_replies_without_prices_are_refused(kind, real):
    assert "wrong OASIS report: ENE_LOSS" in refused(kind, *real("*ENE_LOSS*"))
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as zipped:
        zipped.writestr("INVALID_REQUEST.xml", real("oasis_error*")[0])
    assert "error 1000" in refused(kind, archive.getvalue(), "download.zip")


@pytest.mark.parametrize(
    ("kind", "pattern"),
    [
        *((kind, pattern) for kind in [*PRICES, "cost-data"] for pattern in ("*ATL_GEN*", "wecc*", "rts_gmlc_gen*")),
        ("fuel-prices", "PRC_LMP*"),
        ("ghg-prices", "PRC_LMP*"),
        ("ghg-prices", "prc_fuel*"),
        ("lmps", "prc_fuel*"),
        ("fuel-regions", "prc_fuel*"),
    ],
)
def test_a_file_of_another_kind_is_refused(kind, pattern, real):
    message = refused(kind, *real(pattern))
    assert "no column for" in message or "wrong OASIS report" in message

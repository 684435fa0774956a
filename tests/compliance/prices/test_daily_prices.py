import json
from datetime import date
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command

from compliance.imports.kinds import kind_named
from compliance.imports.tables.columns import template
from compliance.prices import selectors, services
from compliance.prices.models import FuelPrice
from tests.compliance.prices.importing import oasis_xml, read, refused, store
from tests.world import pt

FRIDAY, SATURDAY, MONDAY = date(2024, 1, 12), date(2024, 1, 13), date(2024, 1, 15)


def hourly(*rows):
    head = "INTERVALSTARTTIME_GMT,INTERVALENDTIME_GMT,OPR_DT,OPR_HR,FUEL_REGION_ID_XML,FUEL_REGION_ID,PRC,GROUP\n"
    return head + "".join(
        f"2024-01-12T{7 + hour:02}:00:00Z,2024-01-12T{8 + hour:02}:00:00Z,2024-01-12,{hour},{at},{at},{price},1\n"
        for at, hour, price in rows
    )


def test_oasis_hours_become_one_delivered_price_a_day_and_region(db):
    text = hourly(("FRPGE2", 2, "7.05"), ("FRPGE2GHG", 1, "6.5"), ("FRPGE2", 1, "7.050"), ("FRPGE2GHG", 2, "6.5"))
    assert read("fuel-prices", text)[1].skipped.count == 0
    assert store("fuel-prices", text) == (2, 0, 0)
    found = [selectors.fuel_price_on(code, FRIDAY) for code in ("FRPGE2", "frpge2ghg")]
    assert [(each.price, each.delivered) for each in found] == [(Decimal("7.05"), True), (Decimal("6.5"), True)]


def test_oasis_xml_gives_the_same_as_its_csv(db):
    item = {"DATA_ITEM": "FUEL_PRC", "RESOURCE_NAME": "FRPGE2", "OPR_DATE": "2024-01-12"}
    xml = oasis_xml("PRC_FUEL", "RTM", [item | {"INTERVAL_NUM": hour, "VALUE": "7.05"} for hour in (1, 2)])
    assert store("fuel-prices", xml, "prices.xml") == (1, 0, 0)
    assert store("fuel-prices", hourly(("FRPGE2", 1, "7.05"))) == (0, 0, 1)


def test_a_day_keeps_its_first_hours_price_and_the_change_is_reported():
    rows, report = read("fuel-prices", hourly(("FRPGE2", 10, "9"), ("FRPGE2", 9, "9"), ("FRPGE2", 1, "7")))
    assert [row["price"] for row in rows] == [7]
    (remark,) = report.skipped.listed
    assert remark.row == 3
    assert "changes to 9 in hour 9" in remark.reason


def test_two_prices_for_one_day_are_refused_and_nothing_is_stored(db):
    text = "date,region,price\n2024-01-11,A,1\n2024-01-12,A,7\n2024-01-12,a,8\n"
    assert "row 4, column price: A has another price for 2024-01-12 in row 3" in refused("fuel-prices", text, how=store)
    assert not FuelPrice.objects.exists()


@pytest.mark.parametrize("blank", ["", "N/A", "-", "#N/A", "-999", "-9999.00", "99999"])
def test_a_placeholder_is_a_gap_and_a_negative_price_is_real(blank, tmp_path, capsys):
    path = tmp_path / "waha.csv"
    path.write_text(f"Date,Price\n2024-01-11,-1.25\n2024-01-12,{blank}\n2024-01-13,999\n")
    call_command("import_data", "fuel-prices", str(path), "--region", "waha", "--dry-run", "--json")
    printed = json.loads(capsys.readouterr().out)
    assert printed["rows"] == [
        {"date": "2024-01-11", "region": "WAHA", "price": "-1.25"},
        {"date": "2024-01-13", "region": "WAHA", "price": "999"},
    ]
    assert [each["row"] for each in printed["skipped"]] == [3]


def test_a_correction_is_a_new_version_and_the_past_still_reads_the_old_one(db, clock):
    clock("2024-01-12 06:00")
    assert store("fuel-prices", "date,price\n2024-01-12,7.0500000001\n", region="HUB") == (1, 0, 0)
    assert store("fuel-prices", "date,price\n2024-01-12,7.0500000001\n", region="HUB") == (0, 0, 1)
    clock("2024-01-20 06:00")
    assert store("fuel-prices", "date,price\n2024-01-12,7.5\n2024-01-15,9\n", region="HUB") == (1, 1, 0)
    assert selectors.fuel_price_on("HUB", SATURDAY).price == Decimal("7.5")
    then = selectors.fuel_price_on("HUB", MONDAY, known_at=pt("2024-01-15 09:00"))
    assert (then.day, then.price, then.delivered) == (FRIDAY, Decimal("7.05"), False)
    assert [selectors.fuel_price_on("HUB", day).price for day in (FRIDAY, MONDAY)] == [Decimal("7.5"), 9]
    assert selectors.fuel_price_on("HUB", date(2024, 1, 11)) is None
    assert store("fuel-prices", "date,price\n2024-01-12,7.05\n", region="HUB") == (0, 1, 0)


def test_the_basis_can_be_stated(db):
    store("fuel-prices", "date,price\n2024-01-12,7\n", region="HUB", basis="delivered")
    assert selectors.fuel_price_on("HUB", FRIDAY).delivered


def test_a_monday_only_index_is_for_mondays_and_outlives_a_file_without_it(db):
    head = "date,region,price,monday_only_price\n"
    assert "is a Friday" in refused("fuel-prices", head + "2024-01-12,A,7,8\n")
    store("fuel-prices", head + "2024-01-15,A,7,8\n")
    assert store("fuel-prices", "date,region,price\n2024-01-15,A,7\n") == (0, 0, 1)
    store("fuel-prices", "date,region,price\n2024-01-15,A,7.5\n")
    assert selectors.fuel_price_on("A", MONDAY).monday_only_price == 8


def test_a_number_too_large_to_store_is_refused():
    assert "too large" in refused("fuel-prices", "date,region,price\n2024-01-12,A,123456789012\n")


def test_rates_and_charges_hold_until_the_next(db):
    store("transport-rates", "effective date,region,rate\n2024-01-01,A,$0.50\n2024-01-15,A,0.60\n")
    store("electricity-prices", "date,region,price\n2024-01-01,A,80\n")
    store("market-charges", "date,gmc,bid segment fee\n2024-01-01,0.38,0.005\n2024-01-10,,0.005\n")
    store("ghg-prices", "INTERVALSTARTTIME_GMT,GHG_PRC_IDX\n2024-01-12T08:00:00-00:00,38.5\n")
    assert [selectors.transport_rate_on("A", day).rate for day in (FRIDAY, MONDAY)] == [Decimal("0.5"), Decimal("0.6")]
    assert selectors.transport_rate_on("B", FRIDAY) is None
    assert selectors.electricity_price_on("A", FRIDAY).price == 80
    charges = selectors.charges_on(FRIDAY)
    assert (charges.gmc, charges.bid_segment_fee) == (Decimal("0.38"), Decimal("0.005"))
    assert selectors.ghg_price_on(SATURDAY).day == FRIDAY


def test_two_allowance_prices_for_a_day_are_refused():
    assert "also in row 2" in refused("ghg-prices", "date,price\n2024-01-12,38\n2024-01-12,39\n")


def test_a_changed_fuel_region_is_updated(db):
    text = "Fuel Region,Pricing Hub,Cap & Trade Credit\nFRA,Example Hub,{}\nFRB,None,\n"
    assert store("fuel-regions", text.format("N")) == (2, 0, 0)
    assert store("fuel-regions", text.format("Y")) == (0, 1, 1)
    assert selectors.region_coded("fra").cap_and_trade_credit is True


@pytest.mark.parametrize(
    "kind",
    ["fuel-regions", "fuel-prices", "ghg-prices", "transport-rates", "electricity-prices", "market-charges", "lmps"],
)
def test_each_template_imports(db, kind):
    assert store(kind, template(kind_named(kind).columns)) == (1, 0, 0)


def test_only_an_administrator_records_prices(world):
    with pytest.raises(PermissionDenied):
        services.record_ghg_prices({FRIDAY: Decimal(38)}, by=world.trader)
    services.record_ghg_prices({FRIDAY: Decimal(38)}, by=world.administrator)
    assert selectors.ghg_price_on(FRIDAY).recorded_by == world.administrator


def test_a_day_has_a_price_for_each_market_from_a_column_or_an_option(db):
    text = "date,region,market,price\n2024-01-12,A,Day-ahead,7\n2024-01-12,A,rt,8\n2024-01-12,A,,9\n"
    assert [row.get("market") for row in read("fuel-prices", text)[0]] == [None, "DAM", "RTM"]
    assert store("fuel-prices", text) == (3, 0, 0)
    assert store("fuel-prices", "date,price\n2024-01-12,8.5\n", region="A", market="RTM") == (0, 1, 0)
    assert store("fuel-prices", "date,price\n2024-01-12,9\n", region="A", market="both") == (0, 0, 1)
    found = [selectors.fuel_price_on("A", FRIDAY, market=market).price for market in ("DAM", "RTM", "")]
    assert found == [7, Decimal("8.5"), 9]
    assert "another price" in refused("fuel-prices", text + "2024-01-12,A,DAM,6\n")
    assert "column market" in refused("fuel-prices", text + "2024-01-12,A,RUC,6\n")


def test_the_api_imports_a_markets_prices_and_the_lists_show_what_serves_it(world):
    store("fuel-prices", "date,region,market,price\n2024-01-12,A,,7\n2024-01-12,A,DAM,8\n")
    body = {"file": SimpleUploadedFile("rt.csv", b"date,region,price\n2024-01-12,A,9\n"), "market": "RTM"}
    api = world.api(world.administrator)
    assert api.post("/api/v1/imports/", {"kind": "fuel-prices", **body}, format="multipart").status_code < 300
    listed = api.get("/api/v1/fuel-prices/?market=RTM").json()["results"]
    assert [(row["market"], Decimal(row["price"]), row["superseded"]) for row in listed] == [
        ("RTM", 9, False),
        ("", 7, False),
    ]

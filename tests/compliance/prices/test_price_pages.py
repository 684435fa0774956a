import pytest
from django.urls import reverse

from tests.compliance.prices.importing import store


def test_a_regions_prices_are_listed_with_their_corrections(world):
    store("fuel-prices", "date,region,price\n2024-01-11,A,1.11\n2024-01-12,A,7.05\n2024-01-12,B,2.22\n")
    store("fuel-prices", "date,region,price\n2024-01-12,A,7.5\n")
    query = {"region": "a", "first": "2024-01-12"}
    page = world.browser(world.trader).get(reverse("prices"), query).text
    assert page.index("$7.50") < page.index("$7.05") < page.index("Since corrected")
    assert "$1.11" not in page
    assert "$2.22" not in page
    listed = world.api(world.trader).get("/api/v1/fuel-prices/", query).json()["results"]
    assert [(each["price"], each["superseded"]) for each in listed] == [("7.50000000", False), ("7.05000000", True)]


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("transport-rates", "date,region,rate\n2024-01-12,A,12.34\n"),
        ("electricity-prices", "date,region,price\n2024-01-12,A,12.34\n"),
        ("ghg-prices", "date,price\n2024-01-12,12.34\n"),
        ("projected-gas-prices", "date,region,price\n2024-01-12,A,12.34\n"),
        ("projected-ghg-prices", "date,price\n2024-01-12,12.34\n"),
        ("market-charges", "date,gmc,bid_segment_fee\n2024-01-12,12.34,0\n"),
        ("lmps", "node,date,hour,price\nN1,2024-01-12,24,12.34\n"),
        ("fuel-regions", "region,pricing_hub\nA,Hub 12.34\n"),
    ],
)
def test_each_kind_has_a_page_and_a_list_for_those_signed_in(world, client, kind, text):
    store(kind, text)
    query = {"first": "2024-01-12", "last": "2024-01-12"}
    assert "12.34" in world.browser(world.auditor).get(reverse(kind), query).text
    assert "12.34" in world.api(world.auditor).get(f"/api/v1/{kind}/", query).text
    assert client.get(reverse(kind)).status_code == 302
    assert client.get(f"/api/v1/{kind}/").status_code == 401

"""Against a mock on loopback, which answers as third-party clients say that OASIS does."""

import io
import threading
import zipfile
from datetime import date, timedelta
from decimal import Decimal
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qsl, urlsplit

import pytest

from compliance.arrivals import oasis, tasks
from compliance.arrivals.models import Alert
from compliance.arrivals.services.downloading import download_next
from compliance.imports.models import Import
from compliance.notices.models import Notice
from compliance.prices.selectors import fuel_price_on, ghg_price_on
from compliance.prices.services import record_fuel_prices
from tests.world import pt

TOMORROW = date(2025, 11, 19)
TOO_FAST = b"<html><body><p>CAISO Acceptable Use Policy Violation. Please retry after 5 seconds.</p></body></html>"


def zipped(text, name="20251119_20251120_PRC_FUEL_N_20251118_20_01_02_v1.csv"):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, text)
    return file.getvalue()


def fuel(*prices):
    head = "INTERVALSTARTTIME_GMT,INTERVALENDTIME_GMT,OPR_DT,OPR_HR,FUEL_REGION_ID_XML,FUEL_REGION_ID,PRC,GROUP\n"
    row = "2025-11-19T08:00:00-00:00,2025-11-19T09:00:00-00:00,2025-11-19,1,{0},{0},{1},1\n"
    return zipped(head + "".join(row.format(*each.split()) for each in prices))


def error(code, said):
    inner = f"<m:ERROR><m:ERR_CODE>{code}</m:ERR_CODE><m:ERR_DESC>{said}</m:ERR_DESC></m:ERROR>"
    return zipped(f'<?xml version="1.0"?>\n<m:OASISReport xmlns:m="x">{inner}</m:OASISReport>', "INVALID_REQUEST.xml")


class Mock(HTTPServer):
    """Gives `replies` by report for tomorrow, and has no data for anything else."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.replies, self.asked, self.now = {}, [], pt("2025-11-18 20:00")

    def after(self, seconds=6):
        self.now += timedelta(seconds=seconds)
        return download_next(self.now)


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(query := dict(parse_qsl(urlsplit(self.path).query)))
        reply = query["startdatetime"].startswith("20251119") and self.server.replies.get(query["queryname"])
        reply = reply or error(1000, "No data returned for the specified selection")
        status, headers, body = reply if isinstance(reply, tuple) else (200, {}, reply)
        self.send_response(status)
        for name, value in ({"Content-Length": str(len(body))} | headers).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *args):
        pass


@pytest.fixture
def mock(world, settings, monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    with Mock() as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        settings.OASIS_URL = f"http://127.0.0.1:{server.server_port}/oasisapi/SingleZip"
        yield server
        server.shutdown()


def test_it_is_off_by_default(settings, monkeypatch):
    started = []
    monkeypatch.setattr(tasks.aside, "start", started.append)
    tasks.collect_prices()
    assert (settings.OASIS_URL, started) == ("", [])


def test_prices_are_imported_with_their_address(mock):
    ghg = "INTERVALSTARTTIME_GMT,INTERVALENDTIME_GMT,GHG_PRC_IDX\n2025-11-19T08:00:00-00:00,2025-11-20T08:00:00-00:00,31.2\n"  # noqa: E501
    mock.replies = {"PRC_FUEL": fuel("FRA 4.25"), "PRC_GHG_ALLOWANCE": zipped(ghg, "ghg.csv")}
    mock.after()
    assert mock.after(5) is None
    mock.after(1)
    assert mock.asked[0] == {
        "queryname": "PRC_FUEL",
        "startdatetime": "20251119T08:00-0000",
        "enddatetime": "20251120T08:00-0000",
        "version": "1",
        "fuel_region_id": "ALL",
        "resultformat": "6",
    }
    gas = fuel_price_on("FRA", TOMORROW)
    assert (gas.price, gas.delivered, ghg_price_on(TOMORROW).price) == (Decimal("4.25"), True, Decimal("31.2"))
    entry = Import.objects.get(imported_at=gas.recorded_at)
    assert (entry.source, "queryname=PRC_FUEL" in entry.origin) == ("oasis", True)


def test_a_day_of_25_hours_and_many_nodes_are_asked_for_rightly():
    *_, ten, one = oasis.queries([f"N{n}" for n in range(11)])
    assert (ten.selection["node"].count(","), one.selection["node"]) == (9, "N10")
    assert "startdatetime=20251102T07:00-0000&enddatetime=20251103T08:00-0000" in one.address("", date(2025, 11, 2))


def test_the_same_reply_again_does_not_undo_a_correction(mock):
    mock.replies["PRC_FUEL"] = fuel("FRA 4.25", "FRB 5")
    mock.after()
    record_fuel_prices("FRA", {TOMORROW: Decimal(4)}, delivered=True)
    mock.replies["PRC_FUEL"] = fuel("FRB 5", "FRA 4.25")
    assert mock.after(3600).query == "PRC_FUEL"
    assert (fuel_price_on("FRA", TOMORROW).price, Import.objects.count()) == (4, 1)
    mock.replies["PRC_FUEL"] = fuel("FRA 4.30")
    mock.after(3600)
    assert fuel_price_on("FRA", TOMORROW).price == Decimal("4.30")


def test_no_data_is_no_failure_and_each_day_is_asked_for_once_an_hour(mock):
    while download := mock.after():
        assert download.failures == 0
    assert len(mock.asked) == len({(each["queryname"], each["startdatetime"]) for each in mock.asked}) == 2 * 9
    assert not Import.objects.exists()
    assert mock.after(3600)


def test_the_real_reply_of_no_data_is_known(mock, real_data):
    mock.replies["PRC_FUEL"] = zipped((real_data / "oasis_error_1000.xml").read_bytes(), "INVALID_REQUEST.xml")
    assert (mock.after().failures, Import.objects.count()) == (0, 0)


@pytest.mark.parametrize(
    ("reply", "wait"),
    [(TOO_FAST, 60), ((429, {}, TOO_FAST), 60), ((429, {"Retry-After": "300"}, b""), 300), (error(1015, "Wait"), 60)],
    ids=["in a 200", "429", "Retry-After", "being prepared"],
)
def test_the_rate_limit_stops_every_request(mock, reply, wait):
    mock.replies["PRC_FUEL"] = reply
    mock.after()
    assert mock.after(wait - 1) is None
    mock.replies["PRC_FUEL"] = fuel("FRA 4.25")
    assert (mock.after(1).failures, len(mock.asked), Import.objects.count()) == (0, 2, 1)


FAULTS = {
    "error 1001: Invalid Parameters": error(1001, "Invalid Parameters"),
    "not a zip": b"<html>Down for maintenance</html>",
    "HTTP 500": (500, {}, b""),
    "HTTP 302": (302, {"Location": "/elsewhere"}, b""),
    "damaged": (200, {"Content-Length": "9999"}, fuel("FRA 4.25")[:-30]),
    "row 3": fuel("FRA 4.25", "FRB dear"),
}


@pytest.mark.parametrize("problem", FAULTS)
def test_a_fault_stores_nothing_and_is_told_once_if_it_lasts(world, mock, problem):
    mock.replies["PRC_FUEL"] = FAULTS[problem]
    told = []
    for wait in (0, 60, 120, 240):
        assert problem in mock.after(wait).problem
        told.append(Notice.objects.filter(user=world.administrator).count())
    assert (told, len(mock.asked), fuel_price_on("FRA", TOMORROW)) == ([0, 0, 1, 1], 4, None)
    assert mock.after().query == "PRC_GHG_ALLOWANCE"
    mock.replies["PRC_FUEL"] = fuel("FRA 4.25")
    mock.after(480)
    assert (Import.objects.count(), Alert.objects.count()) == (1, 0)


def test_a_server_that_says_nothing_is_given_up(mock, monkeypatch):
    monkeypatch.setattr(oasis, "SILENT_SECONDS", 0.05)
    mock.shutdown()
    assert "timed out" in mock.after().problem

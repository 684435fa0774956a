import json
from datetime import date
from decimal import Decimal

import pytest
from django.core.management import CommandError, call_command

from compliance.imports.tables.options import Options
from compliance.prices import selectors
from rules.errors import InputError
from tests.compliance.imports.files import errors, read, workbook
from tests.compliance.imports.test_page_and_api import hidden, send, upload

QUOTES = "Example Gas Desk\nWhen,Point,Bid,Offer\n2024-01-13,north,14.5,15.25\n2024-01-14,north,9,9.5\n"
CHOSEN = {"date": "When", "region": "Point", "price": "Offer"}
FIRST = (date(2024, 1, 13), "NORTH", Decimal("15.25"))


def test_chosen_headings_are_found_below_a_title_in_text_and_in_a_workbook():
    assert read(QUOTES, headings=CHOSEN)[0][0] == FIRST
    book = workbook(Notes=[["Read me"]], Quotes=[line.split(",") for line in QUOTES.splitlines()])
    assert read(book, headings=CHOSEN | {"price": " offer "})[0][0] == FIRST


def test_a_choice_beats_the_usual_heading_and_may_differ_only_in_punctuation():
    text = "date,region,price,Mid $,Mid %\n2024-01-13,north,1,15.25,3\n"
    assert read(text, headings={"price": "Mid $"})[0] == [FIRST]


def test_a_column_that_is_left_out_gives_way_to_the_value_for_the_whole_file():
    rows, _ = read("date,region,price\n2024-01-13,West,7\n", headings={"region": ""}, given={"region": "FR1"})
    assert rows == [(date(2024, 1, 13), 7, "FR1")]


def test_a_repeated_header_is_still_skipped():
    rows, report = read(QUOTES + "When,Point,Bid,Offer\n2024-01-15,north,8,8.5\n", headings=CHOSEN)
    assert len(rows) == 3
    assert [each.reason for each in report.skipped.listed] == ["the header again."]


def test_a_heading_that_the_file_lacks_is_named():
    (error,) = errors(QUOTES, headings=CHOSEN | {"price": "Ask"})
    assert "no column for price (chosen as 'Ask')" in error.reason


@pytest.mark.parametrize(
    ("pairs", "said"),
    [(["Offer"], "NAME=HEADING"), (["price=Bid", "price=Offer"], "Two headings"), (["cost=Bid"], "named 'cost'")],
)
def test_a_choice_that_makes_no_sense_is_refused(pairs, said):
    with pytest.raises(InputError, match=said):
        read(QUOTES, headings=Options.chosen({"column": pairs}).headings)


def test_the_command_names_the_flag_and_takes_it(tmp_path, capsys):
    path = tmp_path / "quotes.csv"
    path.write_bytes(QUOTES.replace("Offer", "Côté vente").encode("mac-roman"))
    command = ["import_data", "fuel-prices", str(path), "--dry-run", "--json", "--region=A", "--encoding=mac-roman"]
    with pytest.raises(CommandError, match="use --column date=HEADING --column price=HEADING"):
        call_command(*command)
    call_command(*command, "--column", "date=When", "--column", "price=Côté vente")
    assert json.loads(capsys.readouterr().out)["rows"][0] == {"date": "2024-01-13", "region": "A", "price": "15.25"}


def test_the_api_shows_samples_and_takes_the_choice(world):
    (error,) = send(world, QUOTES.encode(), kind="fuel-prices", region="A").json()["errors"]
    assert (error["option"], error["columns"]) == ("column", ["date", "price"])
    assert error["headings"][3] == {"heading": "Offer", "samples": ["15.25", "9.5"]}
    done = send(world, QUOTES.encode(), kind="fuel-prices", column=[f"{k}={v}" for k, v in CHOSEN.items()])
    assert done.json()["rows"][0] == {"date": "2024-01-13", "region": "NORTH", "price": "15.25"}
    assert send(world, QUOTES.encode(), kind="fuel-prices", column="price").status_code == 400


def test_the_page_offers_the_headings_with_samples(world):
    browser, page = world.browser(world.administrator), "/imports/fuel-prices/"
    asked = browser.post(page, {"file": upload(QUOTES.encode())})
    assert list(asked.context["form"].errors) == ["column-date", "column-price"]
    assert '<option value="Offer">Offer (15.25; 9.5)</option>' in asked.text
    preview = browser.post(page, hidden(asked) | {f"column-{name}": each for name, each in CHOSEN.items()})
    assert preview.context["rows"][0] == ["Jan 13, 2024", "NORTH", "15.25"]
    assert "2 added" in browser.post(page, hidden(preview) | {"confirm": ""}, follow=True).text


def confirm(browser, content, **fields):
    preview = browser.post("/imports/fuel-prices/", {"file": upload(content.encode()), **fields})
    assert browser.post("/imports/fuel-prices/", hidden(preview) | {"confirm": ""}).status_code == 302
    return preview


def test_the_page_remembers_a_confirmed_choice_for_that_user_and_those_headings(world):
    browser, page = world.browser(world.administrator), "/imports/fuel-prices/"
    fields = {f"column-{name}": each for name, each in CHOSEN.items()}
    browser.post(page, {"file": upload(QUOTES.encode()), **fields})
    assert browser.post(page, {"file": upload(QUOTES.encode())}).status_code == 400
    confirm(browser, QUOTES, **fields)

    next_week = "Offer,When,Bid,Point\n4.5,2024-01-20,4,north\n"
    assert "as you chose last time" in confirm(browser, next_week).text
    assert selectors.fuel_price_on("NORTH", date(2024, 1, 20)).price == Decimal("4.5")
    assert browser.post(page, {"file": upload(next_week.replace("Bid", "Mid").encode())}).status_code == 400
    colleague = world.user("second", world.administrator.role)
    assert world.browser(colleague).post(page, {"file": upload(next_week.encode())}).status_code == 400


def test_a_remembered_choice_can_be_changed_and_forgotten(world):
    browser, page = world.browser(world.administrator), "/imports/fuel-prices/"
    text = "date,region,price,Offer\n2024-01-13,A,7,8\n"
    confirm(browser, text, **{"column-price": "Offer"})
    preview = browser.post(page, {"file": upload(text.encode())})
    assert preview.context["rows"][0][2] == "8"
    assert '<option value="Offer" selected>' in browser.post(page, hidden(preview) | {"change": ""}).text
    assert confirm(browser, text, **{"column-price": ""}).context["rows"][0][2] == "7"
    assert confirm(browser, text).context["rows"][0][2] == "7"


def test_the_api_remembers_only_when_asked(world):
    def sent(**fields):
        return send(world, QUOTES.encode(), kind="fuel-prices", **fields).status_code

    column = [f"{name}={heading}" for name, heading in CHOSEN.items()]
    assert [sent(column=column), sent(column=column, remember=True, dry_run=True)] == [201, 200]
    assert sent(remember=True) == 400
    assert [sent(column=column, remember=True), sent(remember=True), sent()] == [201, 201, 400]


def test_the_page_asks_which_date_and_shows_what_a_bad_cell_was_read_as(world):
    browser, page = world.browser(world.administrator), "/imports/fuel-prices/"
    asked = browser.post(page, {"file": upload(b"Flow date,Gas day,region,price\n2024-01-12,2024-01-13,A,7\n")})
    assert list(asked.context["form"].errors) == ["column-date"]
    assert browser.post(page, hidden(asked) | {"column-date": "Gas day"}).context["rows"][0][0] == "Jan 13, 2024"
    wrong = browser.post(page, {"file": upload(b"date,region,value,<i>Mid\n2024-01-12,A,firm,7\n")})
    assert ("value", ["firm"], "price") in wrong.context["form"].layout.uses
    assert "<i>" not in wrong.text


def test_the_headings_offered_are_those_above_the_figures():
    (error,) = errors("Example Gas Desk,Daily sheet\nIssued by,Trading\n" + QUOTES.partition("\n")[2])
    assert list(error.question.layout.samples) == ["When", "Point", "Bid", "Offer"]


@pytest.mark.parametrize(("encoding", "region"), [("cp1251", "ЮГ"), ("shift_jis", "東京"), ("utf-16-be", "NIÑO")])
def test_a_named_encoding_is_used_by_the_page_and_the_api(world, encoding, region):
    content = f"date,region,price\n2024-01-13,{region},7\n".encode(encoding)
    assert send(world, content, kind="fuel-prices", encoding=encoding).json()["rows"][0]["region"] == region
    fields = {"file": upload(content), "encoding": encoding}
    assert world.browser(world.administrator).post("/imports/fuel-prices/", fields).context["rows"][0][1] == region

"""A workbook's number formats are honoured, and an error is never a blank or a zero."""

import io
from datetime import date
from decimal import Decimal

import pytest
import xlsxwriter

from audits.market_checks.services.tables import screened
from compliance.evidence.description_tables import read_sheet
from compliance.imports.tables import limits
from compliance.imports.tables.columns import Column, Type
from compliance.imports.tables.report import TableError
from rules.checks.raaim import Raaim
from rules.library import shipped
from rules.screening.run import Screening
from tests.compliance.imports import books
from tests.compliance.imports.books import Error, Shown
from tests.compliance.imports.files import errors, read, zipped
from tests.compliance.prices import importing

each_format = pytest.mark.parametrize("write", books.WRITERS)
COLUMNS = (
    Column("name", required=True),
    Column("share", Type.DECIMAL, unit="%"),
    Column("factor", Type.DECIMAL),
    Column("output", Type.DECIMAL, unit="MW"),
    Column("count", Type.INTEGER),
    Column("label"),
    Column("flag", Type.BOOLEAN),
    Column("day", Type.DATE),
    Column("choice", Type.CHOICE, choices=("NA", "REF")),
)
RAAIM = ["id", "month", "capacity_type", "mw", "availability_percent"]


def value(write, column, cell):
    ((_, found),) = read(write([["name", column], ["A", cell]]), columns=COLUMNS)[0]
    return found


def refusal(write, column, cell):
    (error,) = errors(write([["name", column], ["A", cell]]), columns=COLUMNS)
    assert (error.row, error.column) == (2, column)
    return error.reason


def csv(rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def raaim(content):
    screening = Screening(Raaim, shipped())
    file = io.BytesIO(content.encode() if isinstance(content, str) else content)
    with screened(screening, file, "raaim") as (results, report):
        return [screening.as_json(result) for result in results], report


@each_format
def test_99_percent_available_is_paid_and_not_charged(write):
    rows = [["A", "2024-07", "system", 100, Shown(0.99, "0%")], ["B", "2024-07", "system", 100, Shown(0.9, "0.00%")]]
    (first, second), _ = raaim(write([RAAIM, *rows]))
    assert first["payment"] == "6606.00"
    assert first["charge"] == "0.00"
    assert second["charge"] == "19818.00"


@each_format
def test_a_percentage_is_read_as_its_column_counts(write):
    assert str(value(write, "share", Shown(0.9, "0%"))) == "90"
    assert value(write, "share", Shown(0.98765, "0.0%")) == Decimal("98.765")
    assert value(write, "factor", Shown(-0.35, "0.00%")) == Decimal("-0.35")
    assert value(write, "label", Shown(0.5, "0%")) == "50%"
    for column in ("output", "count"):
        assert "shows 1 as 100%" in refusal(write, column, Shown(1, "0%"))


def test_a_percentage_that_is_read_as_a_fraction_is_noted():
    _, report = read(books.xlsx([["name", "share", "factor"], *[["A", *[Shown(0.5, "0%")] * 2]] * 2]), columns=COLUMNS)
    assert report.notes.lines() == [
        "prices.csv, sheet Sheet, column factor: a percentage is read as a fraction, so 50% is 0.5."
    ]


@each_format
def test_the_same_number_with_and_without_the_format(write):
    rows = [[], [None, None, "name", "share"], [None, None, "A", 1], [None, None, "B", Shown(1, "0%")]]
    assert read(write(rows), columns=COLUMNS)[0] == [("A", 1), ("B", 100)]


@each_format
def test_a_number_shown_in_thousands_is_not_guessed_at(write):
    assert "shows 50000 as 50, and either may be meant" in refusal(write, "output", Shown(50000, "#,##0,"))


@pytest.mark.parametrize(
    ("number", "code", "meant"),
    [
        (99, '0"%"', 99),
        (99, r"0\%", 99),
        (99, "0.0_%", 99),
        (-0.05, "0.0%_);[Red](0.0%)", -5),
        (-5, "0%;0", -5),
        (0.5, "[<=1]0%;0", 50),
        (50, "[<=1]0%;0", 50),
        (1500, '0.0,"K"', 1500),
        (2500000, '[>=1000000]0.0,," M";[>=1000]0.0," K";0', 2500000),
        (1234.56, '_($* #,##0_);_($* (#,##0);_($* "-"??_);_(@_)', Decimal("1234.56")),
        (0, "#,##0,", 0),
    ],
)
def test_only_a_format_that_scales_changes_the_number(number, code, meant):
    assert value(books.xlsx, "share", Shown(number, code)) == meant


@pytest.mark.parametrize("write", [books.xlsx, books.xls])
@pytest.mark.parametrize("text", ["0.99", "0,99", "99%", "99"])
def test_a_percentage_stored_as_text(write, text):
    assert value(write, "share", Shown(text, "0%")) == 99


def test_a_unit_is_not_taken_for_millions():
    assert "shows 5000000 as 5" in refusal(books.xlsx, "output", Shown(5_000_000, '0.0,," MW"'))


def test_a_columns_style_and_repeated_rows_in_opendocument():
    column = '<table:table-column/><table:table-column table:default-cell-style-name="thousands"/>'
    unstyled = '<table:table-cell office:value-type="float" office:value="2000"/>'
    content = books.bare_ods(column + books.ods_row(["name", "output"]) + books.ods_row(["A", unstyled], repeated=2))
    assert [each.row for each in errors(content, columns=COLUMNS)] == [2, 3]


@each_format
def test_cost_data_in_percentages(write):
    headings = ["RES_ID", "EFF_DATE", "FUEL_TYPE", "FMU_FREQUENCY", "FMU_RA_SHARE"]
    content = write([headings, ["UNIT 1", "2024-01-01", "hydro", Shown(0.85, "0%"), Shown(0.4, "0%")]])
    assert "FMU_FREQUENCY 85; FMU_RA_SHARE 40" in importing.read("cost-data", content)[0][0]["values_read"]


@each_format
@pytest.mark.parametrize("column", [each.name for each in COLUMNS[1:]])
def test_an_error_in_any_type_of_column_is_refused(write, column):
    assert "holds the error '#REF!'" in refusal(write, column, Error("#REF!"))


@pytest.mark.parametrize(
    "text", ["#DIV/0!", "#N/A", "#name?", "#SPILL!", "#WERT!", "#¡VALOR!", "#NV", "Err:502", "#N/A Invalid Security"]
)
def test_an_error_saved_as_text(text):
    assert f"holds the error '{text}'" in refusal(csv, "label", text)


@pytest.mark.parametrize("text", ["#12", "#2 oil", "#A1"])
def test_other_text_may_start_with_a_hash(text):
    assert value(csv, "label", text) == text


def test_an_error_is_not_a_cost_of_zero():
    content = (
        "RES_ID,EFF_DATE,FUEL_TYPE,MIN_LOAD_COST,HEAT_MW_OUTPUT,HEAT_HEAT_RATE\n"
        "UNIT 7,2024-03-01,gas,#DIV/0!,20,9000\nUNIT 7,2024-03-01,,,60,8800\n"
    )
    (error,) = importing.refused("cost-data", content).splitlines()  # and no word of a curve with one point
    assert "row 2, column MIN_LOAD_COST: holds the error '#DIV/0!'" in error


def test_an_error_is_not_a_documents_unstated_price():
    with pytest.raises(TableError, match="row 2, column price: holds the error '#VALUE!'"):
        read_sheet(io.BytesIO(b"file,gas_day,price\na.pdf,2024-01-13,#VALUE!\n"), "about.csv", ["a.pdf"])


@each_format
def test_an_error_for_a_days_price_is_a_gap_that_names_it(write):
    days = [["2024-01-02", "FR1", Error("#N/A")], ["2024-01-03", "FR1", 7]]
    rows, report = importing.read("fuel-prices", write([["date", "region", "price"], *days]))
    assert [row["date"] for row in rows] == [date(2024, 1, 3)]
    assert (report.gaps.count, report.notes.listed[0].row) == (1, 2)
    assert "'#N/A'" in report.notes.listed[0].reason


def test_a_check_does_not_judge_an_error_or_take_it_for_its_default():
    (result,), report = raaim(csv([RAAIM, ["A", "2024-07", "system", 100, "#DIV/0!"]]))
    assert result["verdict"] == "not_judged"
    assert "'#DIV/0!'" in report.notes.listed[0].reason
    with pytest.raises(TableError, match="column cpm_price: holds the error"):
        raaim(csv([[*RAAIM, "cpm_price"], ["A", "2024-07", "system", 100, 90, "#REF!"]]))


def test_a_row_of_errors_is_not_a_blank_row_or_a_comment():
    assert errors("name,output\nA,1\n#REF!,\n", columns=COLUMNS)[0].row == 3
    assert errors(books.xlsx([["name"], ["A"], [Error("#REF!")]]), columns=COLUMNS)[0].row == 3


@each_format
def test_errors_in_a_column_that_is_not_read_do_no_harm(write):
    rows = [["name", "scratch"], ["A", Error("#N/A")], [None, Error("#DIV/0!")]]
    assert read(write(rows), columns=COLUMNS)[0] == [("A",)]


def test_a_formula_without_its_result():
    assert "saved without its result" in refusal(books.xlsx, "output", "=2*25")
    assert "saved without its result" in refusal(books.ods, "output", '<table:table-cell table:formula="of:=2*25"/>')
    assert errors(books.xlsx([["name"], ["A"], ["=A2"]]), columns=COLUMNS)[0].row == 3


def test_a_zero_that_stands_in_for_a_result():
    def write(rows, **result):
        with xlsxwriter.Workbook(content := io.BytesIO()) as book:
            sheet = book.add_worksheet()
            sheet.write_row(0, 0, rows[0])
            sheet.write(1, 0, "A")
            sheet.write_formula(1, 1, rows[1][1], **result)
        return content.getvalue()

    assert "saved without its result" in refusal(write, "output", "=2*25")
    assert value(lambda rows: write(rows, value=50), "output", "=2*25") == 50


def test_an_error_stored_as_zero_in_opendocument():
    cell = '<table:table-cell office:value-type="float" office:value="0"><text:p>#DIV/0!</text:p></table:table-cell>'
    assert "#DIV/0!" in refusal(books.ods, "output", cell)


@pytest.mark.parametrize("folder", ["xl/", ""])
def test_results_of_formulas_in_cells_that_give_no_address(folder):
    name = '<c t="s"><v>0</v></c>'
    rows = f'<row>{name}<c t="s"><v>1</v></c></row><row>{name.replace("0", "2")}%s</row>'

    def write(table):
        return books.bare_xlsx(rows % table[1][1], ["name", "output", "A"], folder)

    assert value(write, "output", "<c><f>1-1</f><v>0</v></c>") == 0
    assert value(write, "output", '<c t="str"><f>""</f><v></v></c>') is None
    assert "#SPILL!" in refusal(write, "output", '<c t="e"><f>A:A</f><v>#SPILL!</v></c>')


def test_a_zipped_binary_workbook():
    content = zipped({"a.xlsb": books.xlsb([["name", "share"], ["A", Shown(0.5, "0%")]])})
    assert read(content, columns=COLUMNS)[0] == [("A", 50)]


def test_one_long_text_in_many_cells_is_refused_before_it_is_copied(monkeypatch):
    monkeypatch.setattr("compliance.sandbox.MEMORY_BYTES", 150 * limits.MB)  # the copies would take 300 MB or more
    cell = '<row><c t="s"><v>0</v></c></row>'
    spaces = (
        '<table:table-cell office:value-type="string"><text:p><text:s text:c="900000000"/></text:p></table:table-cell>'
    )
    for content, cause in [
        (books.bare_xlsx(cell * 1000, ["x" * 1_000_000]), "a cell holds 1,000,000 characters"),
        (books.bare_xlsx(cell * 10_000, ["x" * 30_000]), "characters of text"),
        (books.xlsb([["x" * 30_000]] * 10_000), "characters of text"),
        (books.xls([["x" * 30_000]] * 10_000), "characters of text"),
        (books.bare_ods(books.ods_row(["x" * 30_000], repeated=10_000)), "characters of text"),
        (books.bare_ods(books.ods_row([spaces])), "a cell holds"),
        (books.bare_ods(books.ods_row([1, 2], repeated=limits.SHEET_CELLS)), "a sheet spans"),
    ]:
        assert cause in errors(content)[0].reason


@each_format
def test_a_workbook_that_stops_short(write):
    assert "damaged" in errors(write([["name"], ["A"]])[:600])[0].reason

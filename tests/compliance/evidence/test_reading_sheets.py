import io
import zipfile
from datetime import date

import pytest
import xlwt

from compliance.evidence.readers import rendering
from compliance.evidence.readers.number_formats import displayed
from compliance.evidence.readers.shown import Place
from tests.compliance.evidence.files import flat_xlsx, png, xls, xlsx, zipped

ACCOUNTING = '_("$"* #,##0.00_);_("$"* \\(#,##0.00\\);_("$"* "-"??_);_(@_)'


def seen(content, name="book.xlsx", **place):
    return rendering.preview(name, content, Place(**place))[0]


def links(shown):
    return {link.label: link.query for link in shown.more}


@pytest.mark.parametrize(
    ("value", "code", "text"),
    [
        *[(0.99, "0%", "99%"), (0.99, '0.00"%"', "0.99%"), (0.1 + 0.2, "General", "0.3"), (-7, "General", "-7")],
        *[(2.675, "0.00", "2.68"), (1234567.5, "#,##0", "1,234,568"), (0.5, "#.##", ".5"), (-0.001, "0.00", "0.00")],
        *[(-3.5, "$0.00", "-$3.50"), (-1234.5, "#,##0.00_);[Red](#,##0.00)", "(1,234.50)"), (12.5, ".00", "12.50")],
        *[(7.25, ACCOUNTING, "$7.25"), (-7.25, ACCOUNTING, "$(7.25)"), (0, ACCOUNTING, "$-"), ("a", ACCOUNTING, "a")],
        *[(1_500_000, '0.0,,"M"', "1.5M"), (7.2, '[$€-407]0.000" /MMBtu; firm"', "€7.200 /MMBtu; firm")],
        *[(42, "00000", "00042"), (5551234, "000-0000", "555-1234"), (3, ";;;", ""), (3, "@", "3"), ("a", "0", "a")],
        *[(12345, "0.00E+00", "1.23E+04"), (0.00999, "0.0E+0", "1.0E-2"), (12345, "##0.0E+0", "12.3E+3")],
        *[(3.25, "# ?/?", "3 1/4"), (3.5, "# ?/8", "3 4/8"), (3, "# ?/?", "3"), (1.5, "?/?", "3/2")],
        *[(2500, '[>=1000]0.0,"k";0', "2.5k"), (25, '[>=1000]0.0,"k";0', "25"), (-25, '[>=1000]0.0,"k";0', "-25")],
        *[(45304, "m/d/yyyy", "1/13/2024"), (45304, "[$-409]dddd, mmm dd, yy;@", "Saturday, Jan 13, 24")],
        *[(45304.75, "yyyy-mm-dd hh:mm", "2024-01-13 18:00"), (0.53125, "h:mm AM/PM", "12:45 PM")],
        *[(1.5, "[h]:mm:ss", "36:00:00"), (61.5 / 86400, "mm:ss.0", "01:01.5"), (45304, "dd.mm.yyyy", "13.01.2024")],
    ],
)
def test_a_value_is_displayed_as_excel_would(value, code, text):
    assert displayed(value, code) == text


def test_the_visible_sheets_are_shown_and_hidden_ones_are_named():
    def fill(book):
        old, quote, freight, secret = map(book.add_worksheet, ("Old", "Quote", "Freight", "Secret"))
        for sheet, price in ((old, 4.5), (quote, 7.25), (freight, 0.4), (secret, 1)):
            sheet.write("A1", price)
        quote.activate()
        old.hide()
        secret.very_hidden()

    preview = seen(content := xlsx(fill))
    assert [(table.name, table.rows) for table in preview.tables] == [("Quote", [["7.25"]]), ("Freight", [["0.4"]])]
    assert preview.notes == [f"The sheet “{name}” is hidden in the workbook." for name in ("Old", "Secret")]
    assert links(preview)["Hidden sheet “Old”"] == "sheet=1"
    assert [(table.name, table.rows) for table in seen(content, sheet=1).tables] == [("Old (hidden)", [["4.5"]])]
    assert rendering.workbook(content) == [["7.25"]]


@pytest.mark.parametrize("options", [{}, {"date_1904": True}, {"constant_memory": True}])
def test_cells_keep_their_formats_and_errors(options):
    def fill(book):
        sheet = book.add_worksheet()
        cells = [(0.99, 9), (date(2025, 11, 18), "d mmm yyyy"), (7.25, "$0.000"), (9, ";;;"), (-1, 14), ("Malin", 0)]
        for column, (value, code) in enumerate(cells):
            sheet.write(0, column, value, book.add_format({"num_format": code}))
        sheet.write_formula("G1", "=1/0", None, "#DIV/0!")
        sheet.write("H1", True)

    (table,) = seen(xlsx(fill, **options)).tables
    assert table.rows == [["99%", "18 Nov 2025", "$7.250", "", "-1", "Malin", "#DIV/0!", "TRUE"]]
    assert table.notes == ["D1 has a format that hides its value: 9", "E1 is shown without its format, m/d/yyyy"]


def new_with_hidden(book):
    sheet = book.add_worksheet()
    for row in range(4):
        sheet.write_row(row, 0, [row, 10 + row, 20 + row])
        sheet.set_row(row, options={"hidden": row in (1, 2)})
    sheet.set_column("B:B", options={"hidden": True})


def old_with_hidden(book):
    sheet = book.add_sheet("Sheet1")
    for row in range(4):
        for column in range(3):
            sheet.write(row, column, 10 * column + row)
        sheet.row(row).hidden = row in (1, 2)
    sheet.col(1).hidden = True


@pytest.mark.parametrize("content", [xlsx(new_with_hidden), xls(old_with_hidden)], ids=["xlsx", "xls"])
def test_hidden_rows_and_columns_are_named_and_can_be_shown(content):
    (table,) = seen(content).tables
    assert (table.columns, table.numbers, table.rows) == (["A", "C"], [1, 4], [["0", "20"], ["3", "23"]])
    assert table.notes == ["Hidden rows, left out: 2 to 3.", "Hidden columns, left out: B."]
    assert links(table) == {"Show the hidden rows and columns": "sheet=1&hidden=true"}
    assert seen(content, sheet=1, hidden=True).rows[1] == ["1", "11", "21"]


def test_an_old_workbook_keeps_its_formats_errors_and_hidden_sheets():
    def fill(book):
        book.add_sheet("Old").visibility = 1
        sheet = book.add_sheet("Quote")
        sheet.write(0, 0, 0.99, xlwt.easyxf(num_format_str="0.0%"))
        sheet.row(0).set_cell_error(1, "#REF!")

    preview = seen(xls(fill), "book.xls")
    assert preview.rows == [["99.0%", "#REF!"]]
    assert "“Old” is hidden" in " ".join(preview.notes)


def test_what_lies_beside_the_cells_is_named():
    def fill(book):
        sheet = book.add_worksheet()
        sheet.write("XFD1048576", "x" * 200 + " at 7.25")
        sheet.write_comment("A1", "Not firm")
        sheet.insert_textbox("B2", "Cancelled")
        sheet.insert_image("C3", "screen.png", {"image_data": io.BytesIO(png())})

    preview = seen(content := xlsx(fill))
    said = " ".join(preview.tables[0].notes)
    assert all(
        each in said for each in ("A1 has a comment: Not firm", "box reads: Cancelled", "x at 7.25", "XFD1048576")
    )
    assert [link.label for link in preview.attachments] == ["image1.png"]
    assert seen(content, attachment="1").picture


def test_a_package_with_no_folders_is_read_and_an_unsaved_result_is_no_blank():
    (table,) = seen(flat_xlsx("<c><v>7.25</v></c><c><f>A1*2</f><v/></c>")).tables
    assert (table.rows, table.notes[0][:15]) == ([["7.25", "(formula)"]], "B1 is a formula")


def test_an_irregular_workbook_gives_its_values_and_says_so():
    with zipfile.ZipFile(io.BytesIO(xlsx(lambda book: book.add_worksheet().write("B2", 7.25)))) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    parts["xl/worksheets/sheet1.xml"] = parts["xl/worksheets/sheet1.xml"].replace(b"<row ", b'<row ht="auto" ')
    preview = seen(zipped(parts))
    assert preview.rows == [["7.25"]]
    assert "only its stored values" in preview.notes[0]


def test_further_rows_columns_and_sheets_are_named_and_reached():
    content = "\n".join(",".join(f"{row}.{column}" for column in range(1, 19)) for row in range(1, 43)).encode()
    (table,) = seen(content, "deals.csv").tables
    assert table.notes == ["More rows follow row 40.", "Columns not shown here: Q to R."]
    assert links(table) == {"Next rows": "sheet=1&part=2", "Next columns": "sheet=1&across=2"}
    assert seen(content, "deals.csv", sheet=1, part=2, across=2).rows == [["41.17", "41.18"], ["42.17", "42.18"]]
    many = seen(xlsx(lambda book: [book.add_worksheet() for _ in range(6)]))
    assert many.notes == ["The sheet “Sheet6” is not shown here."]
    assert links(many) == {"Sheet “Sheet6”": "sheet=6"}


@pytest.mark.parametrize(
    "content",
    [
        b"<html><table><tr><th>Hub<th>Note<th>Price<tr><td>Malin<td><td>$7.25</table>",
        "Hub\tNote\tPrice\nMalin\t\t$7.25\n".encode("utf-16"),
        b"""<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"
        xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet"><Styles><Style ss:ID="s">
        <NumberFormat ss:Format="Currency"/></Style></Styles><Worksheet ss:Name="Deals"><Table><Row>
        <Cell><Data ss:Type="String">Hub</Data></Cell><Cell><Data ss:Type="String">Note</Data></Cell>
        <Cell><Data ss:Type="String">Price</Data></Cell></Row>
        <Row ss:Hidden="1"><Cell><Data ss:Type="Number">4</Data></Cell></Row>
        <Row><Cell><Data ss:Type="String">Malin</Data></Cell>
        <Cell ss:Index="3" ss:StyleID="s"><Data ss:Type="Number">7.25</Data></Cell></Row>
        </Table></Worksheet></Workbook>""",
    ],
    ids=["html", "tabs", "xml"],
)
def test_an_export_named_xls_is_shown_as_its_table(content):
    assert seen(content, "export.xls").rows == [["Hub", "Note", "Price"], ["Malin", "", "$7.25"]]

"""What changes the meaning of a figure in a preview: its sign, a format that disguises it, a strike-out, a header."""

import pytest
import xlwt

from compliance.evidence.readers import rendering
from compliance.evidence.readers.shown import Place
from tests.compliance.evidence.files import mail, relations, xls, xlsx, zipped

UNMARKED = "Its style sheet may strike out text that is not marked here. Download it to see."


def seen(name, content):
    return rendering.preview(name, content, Place())[0]


@pytest.mark.parametrize(
    ("value", "code", "text", "noted"),
    [
        *[(-3.5, "0.00;[Red]0.00", "[negative: 3.50]", True), (-3.5, "[Red][<0]$0.0;0", "[negative: $3.5]", True)],
        *[(14.81, '"12.00"', "12.00", True), (14.81, '"firm"', "firm", True), (14.81, '"1"0.00', "114.81", True)],
        *[(10000, "0,", "10", True), ("indicative", ';;;"firm"', "firm", True), (0, '0;0;"9"', "9", True)],
        *[(-3.5, "0.00;[Red](0.00)", "(3.50)", False), (-3.5, "[Red]0.00", "-3.50", False), (0, '0;0;"-"', "-", False)],
        *[(10000, "#,##0", "10,000", False), (3.5, "# ?/16", "3 8/16", False), (45304, "d-mmm", "13-Jan", False)],
    ],
)
def test_a_format_that_changes_the_figure_is_named(value, code, text, noted):
    content = xlsx(lambda book: book.add_worksheet().write("A1", value, book.add_format({"num_format": code})))
    (table,) = seen("book.xlsx", content).tables
    assert table.rows == [[text]]
    assert [note.partition(",")[0] for note in table.notes] == [f"A1 holds {value}"] * noted


@pytest.mark.parametrize("inline", [False, True])
def test_an_xlsx_workbook_shows_its_strike_outs_and_print_headers(inline):
    def fill(book):
        sheet, struck = book.add_worksheet(), book.add_format({"font_strikeout": True})
        sheet.write_row("A1", [18.5, "firm"], struck)
        sheet.write_rich_string("C1", "Price ", struck, "18.50", " 14.81")
        sheet.write_column("A2", range(100))  # the header lies after rows that the preview does not read
        sheet.set_header('&C&"Arial,Bold"&14DRAFT <not firm>&RP&&L')
        sheet.set_footer("&LPage &P")
        sheet.conditional_format("A2:A9", {"type": "cell", "criteria": ">", "value": 5, "format": struck})

    preview = seen("book.xlsx", xlsx(fill, constant_memory=inline))
    assert preview.rows[0] == ["[struck out: 18.5]", "[struck out: firm]", "Price [struck out: 18.50] 14.81"]
    assert preview.tables[0].notes[1:] == [
        "A print header reads: DRAFT <not firm> P&L",
        "A print footer reads: Page [page]",
    ]
    assert preview.notes == ["Some cells may be struck out on a condition, and that is not marked here."]


def test_an_xls_workbook_shows_its_strike_outs():
    def fill(book):
        sheet, struck = book.add_sheet("Quote"), xlwt.easyxf("font: struck_out on")
        sheet.write(0, 0, 18.5, struck)
        sheet.write_rich_text(0, 1, ["Price ", ("18.50", struck.font), (" 14.81", xlwt.Font())])

    preview = seen("book.xls", xls(fill))
    assert preview.rows == [["[struck out: 18.5]", "Price [struck out: 18.50] 14.81"]]
    assert "print headers" in preview.notes[0]


def test_an_excel_2003_workbook_shows_its_strike_outs_and_print_headers():
    content = b"""<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet">
    <Styles><Style ID="old"><Font StrikeThrough="1"/></Style></Styles><Worksheet Name="Quote"><Table><Row>
    <Cell StyleID="old"><Data Type="Number">18.5</Data></Cell><Cell><Data Type="String"><S>18.50</S> 14.81</Data></Cell>
    </Row></Table><WorksheetOptions><PageSetup><Header Data="&amp;CDRAFT"/></PageSetup></WorksheetOptions>
    </Worksheet></Workbook>"""
    (table,) = seen("book.xls", content).tables
    assert table.rows == [["[struck out: 18.5]", "[struck out: 18.50] 14.81"]]
    assert table.notes == ["A print header reads: DRAFT"]


@pytest.mark.parametrize(
    ("css", "struck", "notes"),
    [
        (".old {text-decoration: line-through}", True, []),
        ("<!-- /* was */ b, SPAN.old {color: red; TEXT-DECORATION-LINE: line-through} -->", True, []),
        ("#quote span {text-line-through: single}", True, []),
        ("td .old {text-decoration: line-through}", False, []),
        ("p .old {text-decoration: none} .old {text-decoration: line-through}", False, []),
        ("p > span:first-child {text-decoration: line-through}", False, [UNMARKED]),
        ("@media print {.old {text-decoration: line-through}}", False, [UNMARKED]),
    ],
)
def test_a_style_sheet_that_strikes_out_text(css, struck, notes):
    html = f'<p id="quote"><span class="big old">16.50</span> 14.81</p><style>{css}</style>'
    preview = seen("quote.eml", mail(html=html).as_bytes())
    assert (preview.text, preview.notes) == ("[struck out: 16.50] 14.81" if struck else "16.50 14.81", notes)


def test_each_cell_of_a_struck_row_is_marked():
    html = '<table><tr style="Text-Decoration: Line-Through"><td>Malin<td>9.00<tr><td>Malin<td>9.50</table>'
    preview = seen("quote.eml", mail(html=html).as_bytes())
    assert preview.text == "[struck out: Malin] | [struck out: 9.00]\nMalin | 9.50"


def test_a_word_style_that_strikes_out_text():
    styles = """<styles><style styleId="Gone"><rPr><strike/></rPr></style>
    <style styleId="Old"><basedOn val="Gone"/></style></styles>"""
    body = """<document><p><r><rPr><rStyle val="Old"/></rPr><t>18.50</t></r><r><t> 14.81</t></r></p>
    <p><pPr><pStyle val="Gone"/></pPr><r><t>firm</t></r><r><rPr><strike val="0"/></rPr><t> indicative</t></r></p>
    </document>"""
    kind = "application/vnd.openxmlformats-officedocument.wordprocessingml.document.main+xml"
    parts = {
        "[Content_Types].xml": f'<Types><Override PartName="/word/document.xml" ContentType="{kind}"/></Types>',
        "_rels/.rels": relations(officeDocument="word/document.xml"),
        "word/_rels/document.xml.rels": relations(styles="styles.xml"),
        "word/document.xml": body,
        "word/styles.xml": styles,
    }
    assert seen("letter.docx", zipped(parts)).text == "[struck out: 18.50] 14.81\n[struck out: firm] indicative"

"""Small files, in the forms that people and OASIS save them."""

import io
import zipfile

import openpyxl

from compliance.imports.tables.columns import Column, Type
from compliance.imports.tables.options import Options
from compliance.imports.tables.reader import read_table
from compliance.imports.tables.report import TableError

COLUMNS = (
    Column("date", Type.DATE, aliases=["OPR_DT", "OPR_DATE"], required=True),
    Column("region", aliases=["FUEL_REGION_ID", "RESOURCE_NAME"], required=True, option=True, upper=True),
    Column("price", Type.DECIMAL, aliases=["PRC", "VALUE"], required=True, gaps=True, unit="$/MMBtu"),
)
NO_DATA = b"""<?xml version="1.0" encoding="UTF-8"?>
<m:OASISReport xmlns:m="http://www.caiso.com/soa/OASISReport_v1.xsd"><m:MessagePayload><m:RTO><m:name>CAISO</m:name>
<m:ERROR><m:ERR_CODE>1000</m:ERR_CODE><m:ERR_DESC>No data returned</m:ERR_DESC></m:ERROR>
</m:RTO></m:MessagePayload></m:OASISReport>"""


def read(content, name="prices.csv", columns=COLUMNS, **options):
    """The values of each row, and the report."""
    file = io.BytesIO(content.encode() if isinstance(content, str) else content)
    with read_table(file, name, columns, Options(**options), oasis_reports=["PRC_FUEL"]) as table:
        return [tuple(row.values.values()) for row in table.rows], table.report


def errors(content, *args, **options):
    try:
        read(content, *args, **options)
    except TableError as error:
        return error.errors.listed
    raise AssertionError("The file was not refused.")


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in files.items():
            archive.writestr(name, member)
    return content.getvalue()


def workbook(**sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


def oasis_xml(items, report="PRC_FUEL", root="OASISReport", prefix="REPORT"):
    """The first item is on line 4, and each has a line of its own."""
    data = "".join(
        f"<{prefix}_DATA>{''.join(f'<{name}>{value}</{name}>' for name, value in item.items())}</{prefix}_DATA>\n"
        for item in items
    )
    return (
        f'<?xml version="1.0" encoding="UTF-8"?>\n<{root} xmlns="http://www.caiso.com/soa/{root}_v1.xsd">'
        f"<MessagePayload><RTO><name>CAISO</name><{prefix}_ITEM>\n"
        f"<{prefix}_HEADER><REPORT>{report}</REPORT><MKT_TYPE>RTM</MKT_TYPE></{prefix}_HEADER>\n"
        f"{data}</{prefix}_ITEM></RTO></MessagePayload></{root}>"
    )

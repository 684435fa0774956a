"""Small files, in the forms that people and OASIS save them."""

import io
import re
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
_MESSAGE_HEADER = (
    "<MessageHeader><TimeDate>2024-03-01T09:02:03-00:00</TimeDate><Source>OASIS</Source>"
    "<Version>v20131201</Version></MessageHeader>"
)
_DISCLAIMER = "<DISCLAIMER_ITEM><DISCLAIMER>Made up for a test.</DISCLAIMER></DISCLAIMER_ITEM>"
_NO_DATA = (
    f"<OASISReport>{_MESSAGE_HEADER}<MessagePayload><RTO><name>CAISO</name>{_DISCLAIMER}<ERROR><ERR_CODE>1000</ERR_CODE>"
    "<ERR_DESC>No data returned</ERR_DESC></ERROR></RTO></MessagePayload></OASISReport>"
)
NO_DATA = (  # unlike a report, this reply gives every element a prefix
    '<?xml version="1.0" encoding="UTF-8"?>\n'
    + re.sub("(</?)", r"\1m:", _NO_DATA).replace(">", ' xmlns:m="http://www.caiso.com/soa/OASISReport_v1.xsd">', 1)
).encode()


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


def oasis_xml(items, report="PRC_FUEL", root="OASISReport", prefix="REPORT", market="RTM", under_each_header=None):
    """The first item is on line 4, and each has a line of its own. OASIS repeats the header for each run of items."""
    header = {"SYSTEM": "OASIS", "TZ": "PPT", "REPORT": report}
    if prefix == "REPORT":
        seconds = 300 if report == "PRC_INTVL_LMP" else 3600
        header |= {"MKT_TYPE": market, "UOM": "US$", "INTERVAL": "ENDING", "SEC_PER_INTERVAL": seconds}
    data = [f"<{prefix}_DATA>{_elements(item)}</{prefix}_DATA>\n" for item in items]
    size = under_each_header or len(data) or 1
    runs = "".join(
        f"<{prefix}_ITEM>\n<{prefix}_HEADER>{_elements(header)}</{prefix}_HEADER>\n"
        f"{''.join(data[start : start + size])}</{prefix}_ITEM>"
        for start in range(0, len(data) or 1, size)
    )
    return (
        f'<?xml version="1.0" encoding="UTF-8"?><{root} xmlns="http://www.caiso.com/soa/{root}_v1.xsd">\n'
        f"{_MESSAGE_HEADER}<MessagePayload><RTO><name>CAISO</name>{runs}{_DISCLAIMER}</RTO></MessagePayload></{root}>"
    )


def _elements(values):
    return "".join(f"<{name}>{value}</{name}>" for name, value in values.items())

"""How much is read (docs/operations/limits.md). A year of all regions' hourly fuel prices is about 150 MB."""

MB = 1024 * 1024

FILE_BYTES = 250 * MB
UNPACKED_BYTES = 500 * MB
ZIP_MEMBERS = 1_000
ZIP_LISTING_BYTES = MB  # its list of files, and a workbook's list of parts
LINES = 10_000_000
ROW_BYTES = 2 * MB
# Unlike text, a sheet is held in memory whole, with the empty cells between its corners.
WORKBOOK_BYTES = 250 * MB
SHEETS = 1_000
SHEET_CELLS = 10_000_000
SHEET_CHARACTERS = 250_000_000  # a workbook stores a repeated text once, and memory holds it for each cell
CELL_CHARACTERS = 131_072  # as in CSV; Excel allows a quarter of it
STYLES = 200_000  # Excel allows 65,490
WORKBOOK_SECONDS, WORKBOOK_SECONDS_A_MB, MOST_WORKBOOK_SECONDS = 60, 20, 600
HTML_COLUMNS = 1_000

ROWS_TO_HEADER = 100
XML_ITEMS_TO_HEADER = 3_000  # an item may leave out an empty element, so the first does not show every column
XML_NAMES = 1_000
XML_COLUMNS = 200
XML_HEADER_CHARACTERS = 1_000  # they are read again with each item
LISTED_ERRORS = 50
COUNTED_ERRORS = 10_000
LISTED_SKIPS = 1_000

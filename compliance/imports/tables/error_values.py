"""What a spreadsheet shows in place of a value that it could not work out."""

import re

from compliance.imports.tables.report import BadCell, quoted

UNKNOWN = "#ERROR!"
UNCALCULATED = "#UNCALCULATED!"  # ours, for a formula that was saved without its result

_ERROR = re.compile(
    r"#[\u00a1\u00bf]?[^\W\d][\w/]{1,20}[!?]"  # #DIV/0! and #NAME?, in any language
    r"|#N/A(?: .{1,60})?"  # add-ins for market data put their reason after it
    r"|#(?:NV|N/[BD]|GETTING_DATA|ERROR)|Err:\d{3}",
    re.IGNORECASE,
)


class ErrorValue(BadCell):
    def __init__(self, text: str) -> None:
        if text == UNCALCULATED:
            super().__init__(
                "holds a formula that was saved without its result. "
                "Open the workbook in a spreadsheet program, recalculate it and save it."
            )
        else:
            super().__init__(f"holds the error {quoted(text)}, so its value is not known. Correct the cell.")


def is_error(text: str) -> bool:
    """Tell whether a cell holds a spreadsheet's error, such as #DIV/0!."""
    return _ERROR.fullmatch(text) is not None

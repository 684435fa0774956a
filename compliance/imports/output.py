"""What the command and the API say of a file, as JSON."""

from datetime import datetime
from decimal import Decimal

from compliance.imports.tables.report import Remark, Report
from rules.dates import pacific


def text(value: object) -> str:
    """Write a value that JSON has no type for. A number is in full, and an instant is in Pacific time."""
    if isinstance(value, Decimal):
        return f"{value.normalize():f}"
    return pacific.iso(value) if isinstance(value, datetime) else str(value)


def remarks(report: Report) -> dict[str, object]:
    """Return a report's skipped rows, gaps and notes. A gap is a row left out too, so it is also under `skipped`."""
    return {
        "skipped": [placed(remark) for remark in report.gaps.listed + report.skipped.listed],
        "skipped_count": report.gaps.count + report.skipped.count,
        "gaps": [placed(remark) for remark in report.gaps.listed],
        "gap_count": report.gaps.count,
        "notes": [
            f"row {remark.row}: {remark.reason}" if remark.row else remark.reason for remark in report.notes.listed
        ],
    }


def placed(remark: Remark) -> dict[str, object]:
    """Return a remark with its file, row and column."""
    return {"file": remark.file, "reason": remark.reason, "row": remark.row, "column": remark.column}

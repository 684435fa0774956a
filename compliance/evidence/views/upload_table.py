"""The upload table as it was typed, and the changes that its buttons ask for. Nothing here is validated."""

from collections.abc import Collection, Iterator
from datetime import time
from decimal import Decimal, InvalidOperation
from functools import cached_property
from typing import IO, Any, cast

from django.core.files import File
from django.http import QueryDict
from django.utils import timezone
from django.utils.datastructures import MultiValueDict

from compliance.accounts.models import User
from compliance.evidence import description_tables
from compliance.evidence.models import DocumentKind
from compliance.evidence.services import intake, staging, unpacking
from compliance.evidence.views import suggested_rows
from compliance.evidence.views.suggested_rows import SUGGESTED, TICKET, Row
from compliance.extraction.offers import Offer
from compliance.extraction.services.staged import ask_to_read
from rules.errors import InputError

# With its fields, a longer table would be more than a form may send.
MAX_ROWS = 300
OF_A_LINE = ("gas_day", "last_gas_day", "price", "basis", "hub", "volume")
_OF_A_PRICE = ("price", "basis", "hub", "volume")


class UploadTable:
    """A row is one line of a document. A row with the ticket of the row above is a further line of that file.

    With a `user`, the files are read for that user, and any button fills in what has been suggested so far.
    """

    def __init__(
        self,
        data: QueryDict,
        files: MultiValueDict[str, Any],
        prefix: str,
        columns: Collection[str],
        user: User | None = None,
    ) -> None:
        self.data, self.files, self._prefix, self._columns = data.copy(), files.copy(), prefix, columns
        self._user = user
        self.rows: list[Row] = []
        self.problems: list[InputError] = []
        self.notes: list[str] = []
        self.warnings: list[str] = []
        self.differing: dict[str, int] = {}  # for each column, the rows that "Apply to all" left as they were
        self.just_chosen = 0
        self.focus: int | None = None
        self.sheet_ticket = self._sent("sheet-kept")
        self.asked = self._sent("do") or ("read" if self._file("sheet") else "")
        total = self._sent("TOTAL_FORMS")
        if not (total.isascii() and total.isdecimal() and len(total) < 4 and int(total) <= MAX_ROWS):
            return  # the formset says what is wrong
        self.rows = [self._row(index, (*columns, TICKET, SUGGESTED, "DELETE")) for index in range(int(total))]
        self._take_files()
        if self._file("sheet") or self.asked == "read":
            self._read_sheet()
        self._apply_to_all()
        if self.asked and user:  # and so the table comes back to the user, who sees what was filled in
            self._suggest()
            self._use_candidate()
        self._add_line()
        self._write()

    @cached_property
    def offers(self) -> dict[str, Offer]:
        """By ticket. A file that has not been queued to be read is queued now."""
        tickets = dict.fromkeys(row[TICKET] for row in self.rows if TICKET in row)
        found = ask_to_read(tickets, by=self._user, now=timezone.now()) if self._user else {}
        return {ticket: Offer(row) for ticket, row in found.items()}

    def _sent(self, name: str) -> str:
        return str(self.data.get(f"{self._prefix}-{name}", ""))

    def _file(self, name: str) -> "File[Any] | None":
        file: Any = self.files.get(f"{self._prefix}-{name}")
        return file or None

    def _row(self, index: int | str, names: Collection[str]) -> Row:
        return {name: value for name in names if (value := self._sent(f"{index}-{name}"))}

    def _take_files(self) -> None:
        """Stages the files, since rows may move. An ordinary upload moves none, and leaves each in its field."""
        held = map(staging.collect, self.data.getlist(f"{self._prefix}-several-kept"))
        several = [*self.files.getlist(f"{self._prefix}-several"), *filter(None, held)]
        own = [self._file(f"{n}-file") or staging.collect(row.get(TICKET, "")) for n, row in enumerate(self.rows)]
        if not (self.asked or several or any(file and unpacking.is_zip(file) for file in own)):
            return
        rows = []
        for index, (row, file) in enumerate(zip(self.rows, own, strict=True)):
            self.files.pop(f"{self._prefix}-{index}-file", None)
            row.pop(TICKET, None)
            tickets = list(self._staged(file)) if file else []
            self.just_chosen += len(tickets) if file and unpacking.is_zip(file) else 0
            rows += [{**row, TICKET: ticket} for ticket in tickets] or [row]
        empty = (row for row in list(rows) if TICKET not in row)
        for ticket in (ticket for file in several for ticket in self._staged(file)):
            if (free := next(empty, None)) is None:
                rows.append(free := {})
            free[TICKET] = ticket
            self.just_chosen += 1
        self.rows = rows

    def _staged(self, file: "File[Any]") -> Iterator[str]:
        try:
            if not unpacking.is_zip(file):
                if not staging.is_staged(file):
                    self.warnings += intake.warnings_of(file)
                yield staging.stage(file)
                return
            staged = intake.stage_zip(file)
        except InputError as problem:
            self.problems.append(problem)
            return
        self.problems += staged.problems
        self.notes += staged.notes
        self.warnings += staged.warnings
        yield from (ticket for _, ticket in staged.files)

    def _documents(self) -> list[list[Row]]:
        """The rows, with those of one file together."""
        groups: list[list[Row]] = []
        for row in self.rows:
            if groups and TICKET in row and row[TICKET] == groups[-1][0].get(TICKET):
                groups[-1].append(row)
            else:
                groups.append([row])
        return groups

    def _read_sheet(self) -> None:
        """What the sheet says of a file takes the place of what was typed. Its blanks change nothing."""
        groups = self._documents()
        names = [staging.name_of(group[0].get(TICKET, "")) for group in groups]
        wanted = [name for name, group in zip(names, groups, strict=True) if "DELETE" not in group[0]]
        offered = list(filter(None, [*wanted, *set(names) - set(wanted)]))  # a twin that is left out is no rival
        try:
            if not (file := self._file("sheet") or staging.collect(self.sheet_ticket)):
                raise InputError("Choose the CSV that describes the files.")
            self.sheet_ticket = staging.stage(file)
            file.seek(0)
            sheet = description_tables.read_sheet(cast(IO[bytes], file.file), file.name or "", offered)
        except InputError as problem:
            self.problems.append(problem)
            return
        described = (_described(group, sheet.files.get(name)) for name, group in zip(names, groups, strict=True))
        rows = [row for group in described for row in group]
        if len(rows) > MAX_ROWS:
            self.problems.append(InputError(f"The table holds {MAX_ROWS} rows. Upload the files in parts."))
            return
        self.rows, self.sheet_ticket = rows, ""
        self.notes += [f"{file.name} describes {len(sheet.files)} of the {len(set(names) - {''})} files.", *sheet.notes]

    def _apply_to_all(self) -> None:
        """The row for all fills what is blank. It replaces an entry only on a second button, so it is kept for that."""
        said, above, applied = self._row("all", self._columns), None, False
        for index, row in enumerate(self.rows):
            if TICKET in row or self._file(f"{index}-file"):
                applied = True
                for name, value in self._fitting(said, row, continues=TICKET in row and row[TICKET] == above).items():
                    if self.asked == "overwrite" or name not in row:
                        row[name] = value
                    elif self.asked == "apply" and not _same(row[name], value):
                        self.differing[name] = self.differing.get(name, 0) + 1
            above = row.get(TICKET)
        for name in said.keys() - self.differing.keys() if applied else ():
            self.data.pop(f"{self._prefix}-all-{name}", None)

    def _fitting(self, said: Row, row: Row, *, continues: bool) -> Row:
        """What the row for all has for this row. A cost calculation among the quotes is not given their price."""
        if continues:
            return {name: value for name, value in said.items() if name in OF_A_LINE}
        kind = ({**row, **said} if self.asked == "overwrite" else {**said, **row}).get("kind")
        has_price = "price" in row or ("price" in said and said.get("kind") == kind)
        if kind == DocumentKind.CALCULATION and not has_price:
            return {name: value for name, value in said.items() if name not in _OF_A_PRICE}
        return said

    def _suggest(self) -> None:
        rows, room = [], MAX_ROWS - len(self.rows)
        for group in self._documents():
            offer = self.offers.get(group[0].get(TICKET, ""))
            if not (offer and offer.extraction.is_read) or SUGGESTED in group[0]:
                rows += group
                continue
            rows += (filled := suggested_rows.filled(group, offer, room))
            room -= len(filled) - len(group)
            self.data.pop(f"{self._prefix}-confirmed", None)
        self.rows = rows

    def _use_candidate(self) -> None:
        rows: list[Row] = []
        for group in self._documents():
            offer, ticket = self.offers.get(group[0].get(TICKET, "")), staging.read_ticket(group[0].get(TICKET, ""))
            choices = (
                {f"use-{ticket.key}-{n}": each for n, each in enumerate(offer.choices)} if offer and ticket else {}
            )
            if choice := choices.get(self.asked):
                self.focus = len(rows)
                rows += suggested_rows.with_choice(group, choice.entries, MAX_ROWS - len(self.rows))
            else:
                rows += group
        self.rows = rows

    def _add_line(self) -> None:
        ticket = self._sent(f"{self.asked.removeprefix('line-')}-{TICKET}")
        places = [index for index, row in enumerate(self.rows) if ticket and row.get(TICKET) == ticket]
        if self.asked.startswith("line-") and places and len(self.rows) < MAX_ROWS:
            above, self.focus = self.rows[places[-1]], places[-1] + 1
            self.rows.insert(self.focus, {name: above[name] for name in (TICKET, "basis", "hub") if name in above})

    def _write(self) -> None:
        for index in range(max(len(self.rows), int(self._sent("TOTAL_FORMS")))):
            row = self.rows[index] if index < len(self.rows) else {}
            for name in (*self._columns, TICKET, SUGGESTED, "DELETE"):
                self.data[f"{self._prefix}-{index}-{name}"] = row.get(name, "")
        self.data[f"{self._prefix}-TOTAL_FORMS"] = str(len(self.rows))


def _described(group: list[Row], said: dict[str, Any] | None) -> list[Row]:
    if said is None:
        return group
    whole = {name: _typed(value) for name, value in said.items() if name != "lines"}
    if "lines" not in said:
        return [{**group[0], **whole}, *group[1:]]
    kept = {name: value for name, value in group[0].items() if name in (TICKET, "basis", "hub")}
    first, *others = ({**kept, **line.as_typed()} for line in said["lines"])
    return [{**{name: value for name, value in group[0].items() if name not in OF_A_LINE}, **whole, **first}, *others]


def _same(one: str, other: str) -> bool:
    """3.5 is 3.50."""
    try:
        return Decimal(one) == Decimal(other)
    except InvalidOperation:
        return one == other


def _typed(value: object) -> str:
    if isinstance(value, time):
        return value.isoformat("seconds" if value.second else "minutes")
    return ", ".join(map(str, value)) if isinstance(value, tuple) else str(value)

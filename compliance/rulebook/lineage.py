"""The versions of one pack: where each came from, what it holds, and when it is in force."""

import re
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from django.http import Http404

from compliance.rulebook import selectors, services
from compliance.rulebook.models import Amendment, PublishedVersion
from rules.amending.differences import differences
from rules.amending.periods import Period, periods
from rules.engine.pack import Pack
from rules.library import shipped


@dataclass(frozen=True)
class Version:
    """One with no `amendment` was shipped. One with no `periods` was overtaken before it could take effect."""

    pack: Pack
    periods: list[Period]
    amendment: Amendment | None
    replaces: int | None
    holds: list[Amendment]

    @property
    def docket(self) -> str:
        return self.pack.file.docket or ""


class Lineage:
    def __init__(self, name: str, *, fresh: bool = True) -> None:
        self.name = name
        self.packs = selectors.library(fresh=fresh).versions(name)

    @classmethod
    def or_404(cls, name: str) -> "Lineage":
        if not (lineage := cls(name)).packs:
            raise Http404("There is no such rule pack.")
        return lineage

    @cached_property
    def amendments(self) -> list[Amendment]:
        return list(Amendment.objects.filter(pack=self.name).select_related("published_by"))

    @cached_property
    def versions(self) -> list[Version]:
        rows = {row.number: row for row in PublishedVersion.objects.filter(pack=self.name)}
        amendments, spans = {each.pk: each for each in self.amendments}, periods(self.packs)
        found = []
        for pack in self.packs:
            row, own = rows.get(pack.version), [span for span in spans if span.pack is pack]
            holds = [amendments[pk] for pk in row.holds] if row else []
            found.append(Version(pack, own, holds[-1] if row else None, row.replaces if row else None, holds))
        return found

    def numbered(self, number: int) -> Version:
        for version in self.versions:
            if version.pack.version == number:
                return version
        raise Http404("The rule pack has no such version.")

    def current(self, today: date) -> Pack:
        """Return the version in force, or else the next to be, or else the last."""
        coming = periods(self.packs, today)
        return coming[0].pack if coming else self.packs[-1]

    @cached_property
    def taken_in(self) -> list[Pack]:
        """The shipped versions that the pack descends from, the latest last."""
        if self.amendments:
            return [selectors.stored_pack(digest) for digest in self.amendments[-1].shipped]
        return shipped().versions(self.name)

    @cached_property
    def held_back(self) -> Pack | None:
        """The next version that a release has shipped since the pack was amended. It waits to be merged."""
        known = {services.digest_of(pack) for pack in self.taken_in}
        last = self.taken_in[-1] if self.taken_in else None
        for pack in shipped().versions(self.name):
            if services.digest_of(pack) in known:
                continue
            if last is None or (pack.version >= last.version and differences(last.file, pack.file)):
                return pack
        return None

    @property
    def state(self) -> list[str]:
        """Differs whenever a version has been added or replaced."""
        return [services.digest_of(pack) for pack in self.packs]


def held_back() -> list[Lineage]:
    """Return the amended packs for which a shipped version waits to be merged."""
    selectors.library(fresh=True)
    names = Amendment.objects.order_by("pack").values_list("pack", flat=True).distinct()
    return [lineage for name in names if (lineage := Lineage(name, fresh=False)).held_back]


def in_tariff_order(section: str) -> list[tuple[int, str]]:
    """Return a section's sort key, by which 30.4 comes before 30.11."""
    return [(int(digits[:9] or 0), rest) for digits, rest in re.findall(r"(\d*)(\D*)", section)]

"""Sets a check up as this service runs it."""

from collections.abc import Iterable, Mapping

from compliance.rulebook.selectors import operator_parameters
from rules.engine.pack import Pack
from rules.errors import InputError
from rules.library import Library
from rules.screening.catalogue import check_named
from rules.screening.run import Screening


class _AsOperated(Library):
    """The packs of another library, under the readings that the operator has chosen."""

    def __init__(self, packs: Library) -> None:
        super().__init__(())
        self._packs = packs

    def versions(self, name: str) -> list[Pack]:
        return [pack.with_parameters(operator_parameters(pack)) for pack in self._packs.versions(name)]


def screening_of(name: str, settings: Mapping[str, str], packs: Library) -> Screening:
    """Set up the named check with its settings, under the readings that the operator has chosen."""
    return Screening(check_named(name), _AsOperated(packs), settings)


def settings_from(pairs: Iterable[str], edition: str | None) -> dict[str, str]:
    """Read settings that are written NAME=VALUE, and add any `edition`."""
    settings = {"edition": edition} if edition else {}
    for pair in pairs:
        name, equals, value = pair.partition("=")
        if not equals:
            raise InputError(f"A setting is written NAME=VALUE, not {pair}.")
        settings[name.strip().replace("-", "_")] = value
    return settings

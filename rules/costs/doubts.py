"""Input that is priced as given, though it is probably not what was meant."""

from collections.abc import Iterator, Sequence
from datetime import timedelta

from rules import words
from rules.costs.day import PricingDay
from rules.costs.proxy import auxiliary_power_exclusions
from rules.costs.results import Level
from rules.dates import pacific


def prices_lacking(day: PricingDay, levels: Sequence[Level]) -> Iterator[str]:
    """Yield a warning for each price that a level needed and the file did not give in full.

    Files have always been allowed to leave them out, so the level is still priced.
    """
    prices = day.file.prices
    unpriced = {line.label for level in levels for line in level.working if not line.value}
    needed = {"ghg_allowance": "Greenhouse gas"}
    if not auxiliary_power_exclusions(day.commitment, day.resource):
        needed["electricity"] = "Auxiliary power"
    for name, label in needed.items():
        if label in unpriced and name not in prices.model_fields_set:
            yield f"{label} is left out of the costs, because prices.{name} is missing. Give 0 if it costs nothing."
    date = day.file.trading_day
    hours = (pacific.end_of(date) - pacific.start_of(date)) // timedelta(hours=1)
    if len(prices.hourly_lmps) != hours and any(level.option == "storage" for level in levels):
        yield (
            f"prices.hourly_lmps has {len(prices.hourly_lmps)} prices, but {words.day(date)} has {hours} hours. "
            "The storage option used them as given, so it may rest on the wrong hours."
        )


def likely_fractions(day: PricingDay) -> Iterator[str]:
    """Yield a warning for each percentage that looks like a fraction, such as 0.85 for 85%."""
    storage, mitigation = day.resource.storage, day.resource.mitigation
    percentages = {
        "storage.round_trip_percent": storage and storage.round_trip_percent,
        "mitigation.frequency_percent": mitigation and mitigation.frequency_percent,
        "mitigation.resource_adequacy_percent": mitigation and mitigation.resource_adequacy_percent,
    }
    for name, value in percentages.items():
        if value and value <= 1:
            given, meant = words.number(value), words.number(value * 100)
            yield f"resource.{name} is read as {given}%, but looks like a fraction. For {meant}%, write {meant}."

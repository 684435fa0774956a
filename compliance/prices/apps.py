from django.apps import AppConfig


class PricesConfig(AppConfig):
    name = "compliance.prices"

    def ready(self) -> None:
        from compliance.imports.kinds import register  # these import models
        from compliance.prices.kinds import daily, fuel_prices, fuel_regions, futures, lmps

        for kind in (
            fuel_regions.FuelRegions,
            fuel_prices.FuelPrices,
            lmps.Lmps,
            daily.GhgPrices,
            daily.TransportRates,
            daily.ElectricityPrices,
            daily.ProjectedGasPrices,
            daily.ProjectedGhgPrices,
            daily.Charges,
            futures.Futures,
        ):
            register(kind())

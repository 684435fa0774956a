"""The gas units of NREL's RTS-GMLC test system, whose curves give incremental rates after the first point."""

import csv
from decimal import ROUND_HALF_UP, Decimal
from itertools import pairwise

from tests.rules.costs.units import BARE, curve, price


def average_curve(row):
    points = [Decimal(row["PMax MW"]) * Decimal(row[f"Output_pct_{n}"]) for n in range(4)]
    heat = [points[0] * Decimal(row["HR_avg_0"])]
    for n, (low, high) in enumerate(pairwise(points), 1):
        heat.append(heat[-1] + (high - low) * Decimal(row[f"HR_incr_{n}"]))
    return [(mw, used / mw) for mw, used in zip(points, heat, strict=True)]


def cents(amount):
    return amount.quantize(Decimal("0.01"), ROUND_HALF_UP)


def test_every_gas_unit_prices(real_data):
    with (real_data / "rts_gmlc_gen.csv").open(encoding="utf-8") as lines:
        units = [row for row in csv.DictReader(lines) if row["Fuel"] == "NG"]
    assert len(units) == 37
    gas = Decimal("2.50")
    for row in units:
        points = average_curve(row)
        starts = [Decimal(row[f"Start Heat {state} MBTU"]) for state in ("Hot", "Warm", "Cold")]
        levels = price(**BARE | {"heat_rate_curve": curve(*points), "start_up": [{"fuel_mmbtu": s} for s in starts]})
        assert (len(levels.levels), levels.gaps) == (7, ())
        assert all(0 < level.cost < level.default < level.threshold for level in levels.levels)
        assert [levels.find("start_up", n).cost for n in (1, 2, 3)] == [cents(fuel * gas) for fuel in starts]
        assert levels.find("minimum_load").cost == cents(points[0][0] * Decimal(row["HR_avg_0"]) / 1000 * gas)
        costs = [levels.find("energy", n).cost for n in (1, 2, 3)]
        assert costs == sorted(costs)
        if points[2][0] >= points[3][0] * Decimal("0.8"):  # the top segment keeps the published rate
            assert abs(costs[2] - Decimal(row["HR_incr_3"]) / 1000 * gas) < Decimal("0.0051")

"""What can be checked of compose.yaml with no Docker engine."""

from pathlib import Path

import yaml

SERVICES = yaml.safe_load((Path(__file__).parents[1] / "compose.yaml").read_text())["services"]


def test_all_that_runs_our_code_shares_the_one_image_that_up_rebuilds():
    ours = {name: service for name, service in SERVICES.items() if name not in ("database", "broker")}
    assert "command" in ours
    assert len({service["image"] for service in ours.values()}) == 1
    assert {service["pull_policy"] for service in ours.values()} == {"never"}  # no registry has that name
    (builder,) = (service for service in ours.values() if "build" in service)
    assert "profiles" not in builder  # or `up --build` would pass it over

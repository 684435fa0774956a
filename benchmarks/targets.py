"""What each ratio aims for, at full size."""

_AT_LEAST = {
    "rules_vs_best_peer": 2,
    "verify_two_core_speedup": 1.7,
    "opportunity_starts_vs_plain": 3,
    "opportunity_run_hours_vs_plain": 3,
    "opportunity_energy_vs_plain": 3,
    "opportunity_energy_vs_plain_at_least": 3,
    "dispatch_vs_best_peer": 5,
    "commitment_vs_best_peer": 3,
}
_AT_MOST = {
    "command_vs_library": 1.5,
    "import_vs_copy": 3,
    "hourly_import_vs_copy": 3,
    "eligibility_vs_floor": 1.3,
    "filing_vs_floor": 3,
    "queue_vs_floor": 4,
    "queue_growth": 1.3,
    "worst_screen_growth": 1.5,
    "idle_sweep_growth": 1.3,
    "case_page_growth": 10,
    "replay_growth": 11,
    "verify_since_growth": 1.5,
    "search_growth": 2,
}


def missed(name: str, ratio: float) -> str:
    """Word the target that a ratio misses. It is "" if the ratio meets its target, or has none."""
    if ratio < _AT_LEAST.get(name, ratio):
        return f"at least {_AT_LEAST[name]}"
    if ratio > _AT_MOST.get(name, ratio):
        return f"at most {_AT_MOST[name]}"
    return ""

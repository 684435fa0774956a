"""The market checks: one to a module, with its sample table beside it. `rules.screening.catalogue` finds them."""

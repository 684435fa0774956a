"""What every market check is built on. The checks are in `rules.checks`; docs/reference/checks.md explains both."""

"""What every market check is built on. The checks themselves are in `rules.checks`; docs/checks.md explains both."""

"""The tamper-evident ledger. docs/concepts/ledger.md gives its formats."""

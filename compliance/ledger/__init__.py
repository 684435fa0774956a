"""The tamper-evident ledger. docs/ledger.md gives its formats."""

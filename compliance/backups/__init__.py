"""One file that holds the database and the evidence. docs/operations/backup.md gives its format."""

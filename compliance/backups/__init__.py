"""One file that holds the database and the evidence. docs/backup.md gives its format."""

"""The exact rule packs and calendars that decisions were made under."""

"""The most that is read of one document, with its attachments."""

BYTES = 200 * 2**20
PAGES = 500
CHARACTERS = 1_000_000
SECONDS = 120
SUGGESTING_SECONDS = 30
ATTEMPTS = 3
LINES_OFFERED = 100
CANDIDATES_OFFERED = 6

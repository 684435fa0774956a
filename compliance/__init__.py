"""The foundation of the service: settings, and a small app for each shared noun."""

import rules.moved  # noqa: F401

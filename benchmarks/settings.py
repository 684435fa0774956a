"""The service's own settings, with the floor among its routes."""

from compliance.settings import *  # noqa: F403

ROOT_URLCONF = "benchmarks.floor"
# Still counted, but one caller here asks more often than a real one may.
REQUESTS_A_MINUTE = 1_000_000

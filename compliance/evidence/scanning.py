"""Virus scanning, and the quarantine of files that have not passed it."""

from django.conf import settings

from compliance.evidence.models import Scan


def is_quarantined(sha256: str) -> bool:
    states = set(Scan.objects.filter(sha256=sha256).values_list("state", flat=True))
    return Scan.State.INFECTED in states or bool(settings.CLAMD_URL and states and Scan.State.CLEAN not in states)

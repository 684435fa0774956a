from dataclasses import asdict

from audits.leads.models import Fingerprint
from audits.leads.outlines import outline_of
from compliance.extraction.models import Extraction


def keep_fingerprint(extraction: Extraction) -> None:
    """Store the fingerprint of a coordinator's file that has just been read. A file with no text has none."""
    if not (extraction.coordinator_id and extraction.plain):
        Fingerprint.objects.filter(extraction=extraction).delete()
        return
    outline = outline_of(extraction.text)
    about = {"coordinator_id": extraction.coordinator_id, "sha256": extraction.sha256}
    Fingerprint(extraction=extraction, outline=asdict(outline), **about, **outline.keys()).save()

from typing import Any

from django.db import migrations


def enqueue(apps: Any, schema_editor: Any) -> None:
    """The tables of earlier runs were not scanned."""
    scan = apps.get_model("evidence", "Scan")
    runs = apps.get_model("market_checks", "Run").objects.values_list("sha256", "size", "coordinator", "started_at")
    scans = (scan(sha256=sha256, size=size, coordinator_id=whose, due_at=at) for sha256, size, whose, at in runs)
    scan.objects.bulk_create(scans, batch_size=1_000, ignore_conflicts=True)


class Migration(migrations.Migration):
    dependencies = [("market_checks", "0001_initial"), ("evidence", "0004_release_approval")]
    operations = [migrations.RunPython(enqueue, migrations.RunPython.noop)]

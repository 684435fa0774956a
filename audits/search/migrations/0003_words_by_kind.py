from django.contrib.postgres.indexes import GinIndex
from django.db import migrations, models

KINDS = [("document", "Documents"), ("statement", "Statements and messages"), ("request", "Requests")]


class Migration(migrations.Migration):
    dependencies = [("search", "0002_opens_at")]

    operations = [
        migrations.RemoveIndex("passage", "passages_by_word"),
        migrations.AddField(
            "passage",
            "kind",
            models.CharField(max_length=10, choices=KINDS, default="request", help_text="Its entry's."),
            preserve_default=False,
        ),
        migrations.RunSQL(
            [
                "UPDATE search_passage p SET kind = e.kind FROM search_entry e WHERE e.id = entry_id AND e.kind <> p.kind",
                "SET CONSTRAINTS ALL IMMEDIATE",
            ],
            migrations.RunSQL.noop,
        ),
        *(
            migrations.AddIndex(
                "passage",
                GinIndex(
                    name=f"{kind}_words", fields=["words"], condition=models.Q(kind=kind), gin_pending_list_limit=512
                ),
            )
            for kind, _ in KINDS
        ),
    ]

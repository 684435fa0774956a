import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("cases", "0002_suspension_lifted")]

    operations = [
        migrations.AddField(
            "case",
            "disclosed",
            models.BooleanField(default=False, help_text="Whether the coordinator may know of the case."),
        ),
        migrations.AddField(
            "deadline", "started", models.DateTimeField(default=django.utils.timezone.now), preserve_default=False
        ),
        migrations.AlterField(
            "case",
            "resource",
            models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="cases", to="registry.resource"
            ),
        ),
    ]

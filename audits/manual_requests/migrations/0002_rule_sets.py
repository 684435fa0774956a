from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("manual_requests", "0001_initial"), ("thresholds", "0002_rule_sets")]

    operations = [
        migrations.AddField(
            model_name="manualrequest",
            name="rule_set",
            field=models.ForeignKey(
                "thresholds.ruleset", models.PROTECT, related_name="+", editable=False, db_index=False
            ),
        ),
        migrations.AddField(
            model_name="manualrequest",
            name="revised_under",
            field=models.ForeignKey(
                "thresholds.ruleset", models.PROTECT, null=True, related_name="+", editable=False, db_index=False
            ),
        ),
    ]

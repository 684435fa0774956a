from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("automated_requests", "0001_initial"), ("thresholds", "0002_rule_sets")]

    operations = [
        migrations.AddField(
            model_name="automatedrequest",
            name="rule_set",
            field=models.ForeignKey(
                "thresholds.ruleset", models.PROTECT, related_name="+", editable=False, db_index=False
            ),
        ),
    ]

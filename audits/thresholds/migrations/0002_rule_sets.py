from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("rulebook", "0001_initial"), ("thresholds", "0001_initial")]

    operations = [
        migrations.CreateModel(
            name="RuleSet",
            fields=[
                ("digest", models.CharField(max_length=64, primary_key=True, serialize=False)),
                ("packs", models.JSONField(help_text="Their digests, in order.")),
                ("calendar", models.ForeignKey("rulebook.calendarversion", models.PROTECT, related_name="+")),
            ],
            options={"abstract": False},
        ),
        migrations.AddField(
            model_name="samedayupdate",
            name="rule_set",
            field=models.ForeignKey(
                "thresholds.ruleset", models.PROTECT, related_name="+", editable=False, db_index=False
            ),
        ),
    ]

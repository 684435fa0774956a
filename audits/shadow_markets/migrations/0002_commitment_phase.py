from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("shadow_markets", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="run",
            name="commitment_phase",
            field=models.CharField(
                blank=True,
                choices=[("first", "Its first 18 months"), ("later", "Its later phase")],
                help_text="Set for a what-if under the proposal on commitment costs.",
                max_length=5,
            ),
        ),
    ]

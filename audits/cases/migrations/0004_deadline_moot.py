from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("cases", "0003_any_kind")]

    operations = [
        migrations.AddField(
            model_name="deadline",
            name="moot",
            field=models.BooleanField(default=False, help_text="It was missed, and is no longer needed."),
        ),
    ]

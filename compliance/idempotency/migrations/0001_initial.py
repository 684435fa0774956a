from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="UsedKey",
            fields=[
                (
                    "digest",
                    models.CharField(
                        help_text="SHA-256 of the user and the key.", max_length=64, primary_key=True, serialize=False
                    ),
                ),
                (
                    "encrypted",
                    models.BinaryField(help_text="The first use. Reading it takes the key and the service's secret."),
                ),
                ("expires_at", models.DateTimeField(db_index=True)),
            ],
        ),
    ]

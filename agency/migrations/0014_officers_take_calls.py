from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("agency", "0013_todays_types"),
    ]

    operations = [
        migrations.AddField(
            model_name="settings",
            name="officers_take_calls",
            field=models.BooleanField(
                db_default=False,
                default=False,
                help_text="From the car, without being dispatched. The dispatcher is told.",
                verbose_name="officers may take waiting calls",
            ),
        ),
    ]

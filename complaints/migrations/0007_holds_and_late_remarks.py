from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("complaints", "0006_hits_and_unnotified"),
    ]

    operations = [
        migrations.AddField(
            model_name="event",
            name="channel",
            field=models.CharField(blank=True, db_default="", default="", max_length=20),
        ),
        migrations.AddField(
            model_name="event",
            name="held_for",
            field=models.CharField(blank=True, db_default="", default="", max_length=10),
        ),
        migrations.AddField(
            model_name="remark",
            name="late",
            field=models.BooleanField(db_default=False, default=False),
        ),
    ]

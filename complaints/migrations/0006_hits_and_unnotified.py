from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("complaints", "0005_late_entries"),
    ]

    operations = [
        migrations.AddField(
            model_name="event",
            name="hits",
            field=models.JSONField(db_default={}, default=dict),
        ),
        migrations.AddField(
            model_name="event",
            name="unnotified",
            field=models.CharField(
                blank=True,
                choices=[("P", "Police"), ("F", "Fire"), ("C", "Combined")],
                db_default="",
                default="",
                max_length=1,
            ),
        ),
    ]

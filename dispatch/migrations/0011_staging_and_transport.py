from django.db import migrations, models

MINUTES = {"staged": 10, "transporting": 30, "at_destination": 60}


def add_time_limits(apps, schema_editor):
    limit = apps.get_model("dispatch", "TimeLimit")
    rows = [limit(status=status, minutes=minutes) for status, minutes in MINUTES.items()]
    limit.objects.bulk_create(rows, ignore_conflicts=True)


class Migration(migrations.Migration):
    dependencies = [
        ("dispatch", "0010_acknowledgment_label"),
    ]

    operations = [
        migrations.AddField(
            model_name="unit",
            name="channel",
            field=models.CharField(blank=True, db_default="", default="", max_length=20),
        ),
        migrations.AddField(
            model_name="unit",
            name="destination",
            field=models.JSONField(db_default={}, default=dict),
        ),
        migrations.AlterField(
            model_name="assignment",
            name="ending",
            field=models.CharField(
                blank=True,
                choices=[
                    ("cleared", "Cleared"),
                    ("backup", "Backup"),
                    ("freed", "Freed"),
                    ("relieved", "Relieved"),
                ],
                max_length=8,
            ),
        ),
        migrations.AlterField(
            model_name="timelimit",
            name="status",
            field=models.CharField(
                choices=[
                    ("waiting", "A call waiting for a unit"),
                    ("available", "Available"),
                    ("dispatched", "Dispatched"),
                    ("enroute", "En route"),
                    ("staged", "Staged"),
                    ("at_scene", "At scene"),
                    ("investigating", "Investigating"),
                    ("transporting", "Transporting"),
                    ("at_destination", "At destination"),
                    ("to_station", "To station"),
                    ("out", "Out of service"),
                ],
                max_length=14,
            ),
        ),
        migrations.AlterField(
            model_name="unit",
            name="status",
            field=models.CharField(
                choices=[
                    ("available", "Available"),
                    ("dispatched", "Dispatched"),
                    ("enroute", "En route"),
                    ("staged", "Staged"),
                    ("at_scene", "At scene"),
                    ("investigating", "Investigating"),
                    ("transporting", "Transporting"),
                    ("at_destination", "At destination"),
                    ("to_station", "To station"),
                    ("out", "Out of service"),
                ],
                default="available",
                max_length=14,
            ),
        ),
        migrations.RunPython(add_time_limits, migrations.RunPython.noop),
    ]

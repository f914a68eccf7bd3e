from django.db import migrations

CASUALTIES = ("ACC I", "DOWN", "EXPLO", "HARBR", "INJ", "SICK", "SUIC")


def call_fire_to_casualties(apps, schema_editor):
    """Only in a new installation. An agency that is at work decides for itself, in Set-up."""
    if not apps.get_model("agency", "JournalEntry").objects.exists():
        types = apps.get_model("agency", "EventType").objects
        types.filter(code__in=CASUALTIES, dept="").update(dept="C")


class Migration(migrations.Migration):
    dependencies = [("agency", "0009_trackers")]
    operations = [migrations.RunPython(call_fire_to_casualties, migrations.RunPython.noop)]

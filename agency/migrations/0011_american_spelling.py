from django.db import migrations

#: The model, the code, the name as it was installed, and its new name.
RESPELLED = (
    ("EventType", "AUTO P", "Licence plates", "License plates"),
    ("EventType", "MISC", "Misdemeanour", "Misdemeanor"),
    ("EventType", "SEX", "Sex offence", "Sex offense"),
    ("MirCode", "074", "Licence plates", "License plates"),
    ("MirCode", "140", "Sex offence", "Sex offense"),
    ("MirCode", "170", "Other misdemeanour", "Other misdemeanor"),
)


def respell_starter_codes(apps, schema_editor):
    """A name that the agency has changed is left as it is."""
    for model, code, old, new in RESPELLED:
        apps.get_model("agency", model).objects.filter(code=code, name=old).update(name=new)


class Migration(migrations.Migration):
    dependencies = [("agency", "0010_casualty_types")]
    operations = [migrations.RunPython(respell_starter_codes, migrations.RunPython.noop)]

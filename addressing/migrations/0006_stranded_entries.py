from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("addressing", "0005_one_way_and_speed"),
    ]

    operations = [
        migrations.AddField(
            model_name="element",
            name="elsewhere",
            field=models.BooleanField(db_default=False, default=False),
        ),
        migrations.AddField(
            model_name="element",
            name="stranded",
            field=models.BooleanField(db_default=False, default=False),
        ),
        migrations.CreateModel(
            name="BulkChange",
            fields=[
                ("id", models.BigAutoField(primary_key=True, serialize=False)),
                ("batch", models.UUIDField()),
                ("at", models.DateTimeField()),
                ("actor", models.TextField()),
                ("action", models.TextField()),
                ("subject", models.TextField()),
                ("body", models.TextField()),
            ],
            options={
                "indexes": [models.Index(fields=["subject"], name="bulk_changes_by_subject")],
            },
        ),
    ]

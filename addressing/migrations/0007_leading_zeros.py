from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("addressing", "0006_stranded_entries"),
    ]

    operations = [
        migrations.AddField(
            model_name="address",
            name="zeros",
            field=models.PositiveSmallIntegerField(db_default=0, default=0, editable=False),
        ),
        migrations.AddField(
            model_name="place",
            name="zeros",
            field=models.PositiveSmallIntegerField(db_default=0, default=0, editable=False),
        ),
        migrations.AddField(
            model_name="segment",
            name="zeros",
            field=models.PositiveSmallIntegerField(db_default=0, default=0, editable=False),
        ),
        migrations.AddField(
            model_name="street",
            name="zero_line",
            field=models.BooleanField(db_default=False, default=False, editable=False),
        ),
    ]

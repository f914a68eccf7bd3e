import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("agency", "0010_casualty_types"),
        ("complaints", "0006_hits_and_unnotified"),
        ("dispatch", "0008_alarm_site_receivers"),
    ]

    operations = [
        migrations.AddField(
            model_name="inquiry",
            name="event",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="inquiries",
                to="complaints.event",
            ),
        ),
        migrations.AddField(
            model_name="unit",
            name="changes",
            field=models.JSONField(db_default=[], default=list),
        ),
        migrations.AddField(
            model_name="unit",
            name="help_event",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="complaints.event",
            ),
        ),
        migrations.AddField(
            model_name="unit",
            name="last_known",
            field=models.JSONField(db_default=[], default=list),
        ),
        migrations.AddField(
            model_name="unit",
            name="location",
            field=models.JSONField(db_default={}, default=dict),
        ),
        migrations.AddField(
            model_name="unit",
            name="trouble_at",
            field=models.DateTimeField(null=True),
        ),
        migrations.AddIndex(
            model_name="unit",
            index=models.Index(
                condition=models.Q(("trouble_at", None), _negated=True),
                fields=["id"],
                name="in_trouble",
            ),
        ),
        migrations.RunSQL(
            "UPDATE dispatch_unit SET trouble_at = emergency_at WHERE emergency_at IS NOT NULL",
            migrations.RunSQL.noop,
        ),
    ]

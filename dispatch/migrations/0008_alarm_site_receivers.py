import django.core.validators
import django.db.models.functions.text
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("agency", "0009_trackers"),
        ("complaints", "0005_late_entries"),
        ("dispatch", "0007_record_pulse"),
    ]

    operations = [
        migrations.RemoveConstraint(
            model_name="alarmsignal",
            name="one_signal_an_id",
        ),
        migrations.AddField(
            model_name="alarmsite",
            name="receiver",
            field=models.CharField(
                blank=True,
                db_default="",
                default="",
                help_text="The alarm receiver that issued the number. If it is blank, the site takes this number from every receiver that has no site of its own with it.",
                max_length=40,
            ),
        ),
        migrations.AlterField(
            model_name="alarmsite",
            name="number",
            field=models.CharField(
                help_text="As the receiver sends it. Zeros in front do not count.",
                max_length=20,
                validators=[
                    django.core.validators.RegexValidator(
                        "\\A[\\w-]+\\Z", "Use letters, digits and hyphens."
                    )
                ],
            ),
        ),
        migrations.AddIndex(
            model_name="alarmsignal",
            index=models.Index(
                condition=models.Q(("key", ""), _negated=True),
                fields=["receiver", "key"],
                name="signals_by_key",
            ),
        ),
        migrations.AddConstraint(
            model_name="alarmsite",
            constraint=models.UniqueConstraint(
                models.F("number"),
                django.db.models.functions.text.Upper("receiver"),
                name="one_site_a_number",
                violation_error_message="A site with that number and receiver already exists.",
            ),
        ),
    ]

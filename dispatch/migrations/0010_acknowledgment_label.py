from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("dispatch", "0009_trouble_and_whereabouts"),
    ]

    operations = [
        migrations.AlterField(
            model_name="message",
            name="kind",
            field=models.CharField(
                choices=[
                    ("text", "Text"),
                    ("contact", "Request for radio contact"),
                    ("acknowledge", "Acknowledgment"),
                    ("answer", "Answer to an inquiry"),
                ],
                default="text",
                max_length=11,
            ),
        ),
    ]

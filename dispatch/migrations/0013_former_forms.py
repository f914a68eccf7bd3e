import django.db.models.deletion
from django.db import migrations, models

FIELDS = ("loc", "nam", "phn", "adr", "see", "veh", "susp", "wpn")
TEXT = """squeezed(loc || coalesce(location ->> 'label', '') || coalesce(location ->> 'place', '')
    || nam || phn || adr || see || veh || susp || wpn) gin_trgm_ops"""

# Each journal entry has the state of the events that it changed. jsonb cannot hold a NUL.
FILL = rf"""
INSERT INTO dispatch_formerform (event_id, location, {", ".join(FIELDS)})
SELECT DISTINCT event.number,
    jsonb_build_object('label', said #>> '{{location,label}}', 'place', said #>> '{{location,place}}'),
    {", ".join(f"coalesce(said -> 'form' ->> '{name.upper()}', '')" for name in FIELDS)}
FROM complaints_event AS event,
    LATERAL (SELECT body FROM agency_journalentry
        WHERE subjects @> ARRAY['event:' || event.number] OFFSET 0) AS entry,
    jsonb_array_elements(replace(body, '\u0000', '\u0020')::jsonb -> 'rows') AS live,
    LATERAL (SELECT live -> 'state' AS said) AS state
WHERE event.field_versions ?| ARRAY['XST', {", ".join(f"'{name.upper()}'" for name in FIELDS)}]
    AND live ->> 'kind' = 'event' AND live ->> 'key' = event.number;
SET CONSTRAINTS ALL IMMEDIATE;
"""
INDEXES = f"""
CREATE INDEX former_forms_by_text ON dispatch_formerform USING gin ({TEXT})
    WITH (gin_pending_list_limit = 256);
DROP INDEX closed_events_by_text;
CREATE INDEX closed_events_by_text ON complaints_event USING gin ({TEXT})
    WITH (gin_pending_list_limit = 256) WHERE closed_at IS NOT NULL;
"""


class Migration(migrations.Migration):
    dependencies = [("dispatch", "0012_lookouts")]
    operations = [
        migrations.CreateModel(
            name="FormerForm",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("location", models.JSONField()),
                *((name, models.TextField(blank=True)) for name in FIELDS),
                (
                    "event",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="complaints.event",
                    ),
                ),
            ],
        ),
        migrations.AddIndex(
            model_name="unit",
            index=models.Index(fields=["name", "logged_on_at"], name="tours_by_name"),
        ),
        migrations.RunSQL([FILL, INDEXES], migrations.RunSQL.noop),
    ]

from django.db import migrations

FORWARD = """
CREATE INDEX closed_events_by_party ON complaints_event USING gin (
    squeezed(jsonb_path_query_array(parties, '$[*].particulars.*')::text
        || jsonb_path_query_array(parties, '$[*].earlier.*')::text) gin_trgm_ops)
    WITH (gin_pending_list_limit = 256) WHERE closed_at IS NOT NULL AND parties <> '[]';
"""


class Migration(migrations.Migration):
    dependencies = [
        ("complaints", "0009_people_and_vehicles"),
        ("dispatch", "0014_scheduled_calls_tows_and_pass_on"),
    ]
    operations = [migrations.RunSQL([FORWARD], "DROP INDEX closed_events_by_party")]

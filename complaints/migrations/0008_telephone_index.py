from django.db import migrations

# A number has two keys: its last seven digits, and either all ten or a dash for the area code.
FORWARD = """
CREATE FUNCTION telephone_keys(typed text) RETURNS text[]
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE COST 1000 AS $$
BEGIN
    RETURN ARRAY(
        SELECT unnest(ARRAY[right(digits, 7),
            CASE WHEN length(digits) >= 10 THEN right(digits, 10) ELSE '-' || right(digits, 7) END])
        FROM regexp_matches(typed, '[0-9](?:[-.+() ]*[0-9])*', 'g') AS number,
            translate(number[1], '-.+() ', '') AS digits
        WHERE length(digits) >= 7);
END $$;
CREATE INDEX events_by_telephone ON complaints_event USING gin (telephone_keys(phn))
    WITH (fastupdate = off) WHERE phn > '';
"""


class Migration(migrations.Migration):
    dependencies = [("complaints", "0007_holds_and_late_remarks")]
    operations = [migrations.RunSQL([FORWARD], "DROP FUNCTION telephone_keys CASCADE")]

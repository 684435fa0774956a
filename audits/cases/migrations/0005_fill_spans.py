from django.db import migrations

# What `projections.span_rows` gives, for the cases that are already stored.
FILL = """
WITH cases AS (
    SELECT * FROM cases_case WHERE recorded_status <> 'closed' OR next_status NOT IN ('', 'closed')
), deadlines AS (
    SELECT d.*, max(started) OVER (PARTITION BY case_id) AS latest FROM cases_deadline d JOIN cases c ON c.id = case_id
), pressing AS (
    SELECT id, case_id, due, owed_by, CASE WHEN optional OR moot
        OR NOT (owed_by IN ('auditor', 'audit_lead') OR started = latest OR expires > latest) THEN expires END AS until
    FROM deadlines WHERE done IS NULL
), turns AS (
    SELECT id AS case_id, NULL::timestamptz AS starts FROM cases
    UNION SELECT id, status_changes_at FROM cases
    UNION SELECT case_id, until FROM pressing
), spans AS (
    SELECT case_id, starts, lead(starts) OVER (PARTITION BY case_id ORDER BY starts NULLS FIRST) AS ends FROM turns
)
INSERT INTO cases_span (case_id, starts, ends, due, owed_by, drafter_id)
SELECT DISTINCT ON (s.case_id, s.starts) s.case_id, s.starts, s.ends, p.due, p.owed_by, (
    SELECT CASE WHEN type = 'determination_drafted' THEN actor_id END FROM cases_event
    WHERE case_id = c.id AND type IN ('determination_drafted', 'draft_returned', 'determined')
    ORDER BY at DESC, id DESC LIMIT 1
)
FROM spans s JOIN cases c ON c.id = s.case_id
LEFT JOIN pressing p ON p.case_id = s.case_id AND (p.until <= s.starts) IS NOT TRUE
WHERE CASE WHEN c.status_changes_at <= s.starts THEN c.next_status ELSE c.recorded_status END <> 'closed'
ORDER BY s.case_id, s.starts NULLS FIRST, p.due, p.id
"""


class Migration(migrations.Migration):
    dependencies = [("cases", "0004_spans")]

    operations = [migrations.RunSQL(FILL, migrations.RunSQL.noop)]

# One fictional audit. The coordinator answers in time, fails, and is suspended for 60 days.
# Run: python manage.py assess examples/cases.yaml
as_of: 2025-12-16T09:00:00-08:00
cases:
  - id: A
    kind: reference_level_audit
    coordinator: EXMP
    resource: EXAMPLE_1_CT1
    events:
      - {type: opened, at: 2025-11-21T10:00:00-08:00}
      - {type: responded, at: 2025-12-02T10:00:00-08:00}
      - {type: determined, at: 2025-12-15T14:00:00-08:00, outcome: unsupported}

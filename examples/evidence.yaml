# Two fictional requests, and one invoice for gas from Saturday to Monday.
# The invoice supports Sunday's request. Nothing supports Tuesday's.
# Run: python manage.py review examples/evidence.yaml
calculations: 1
requests:
  - id: Sunday
    market: DAM
    trading_day: 2025-07-13
    submitted_at: 2025-07-11T09:00:00-07:00
    requested_amount: 380
    recomputed_cost: 380
    claimed_price: 3.50
    caiso_price: 2.50
    includes_imbalance_penalty: false
  - id: Tuesday
    market: DAM
    trading_day: 2025-07-15
    submitted_at: 2025-07-14T09:00:00-07:00
    requested_amount: 380
    claimed_price: 3.50
    caiso_price: 2.50
    includes_imbalance_penalty: false
documents:
  - id: weekend-invoice
    kind: invoice
    made_at: 2025-07-11T07:00:00-07:00
    backed_denied_request: false
    lines:
      - {gas_day: 2025-07-12, last_gas_day: 2025-07-14, price: 3.50}

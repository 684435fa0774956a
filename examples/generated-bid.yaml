# The gas unit of unit.yaml owes 50 MW of Resource Adequacy Capacity. It bid nothing, except in hours 17 to 21.
# Run: python manage.py generated_bid examples/generated-bid.yaml
trading_day: 2025-07-08
market: DAM
prices: {gas_commodity: 2.00, gas_transport: 0.50}
resource:
  fuel: gas
  min_load_other_costs: 100
  heat_rate_curve:
    - {mw: 10, btu_per_kwh: 8000}
    - {mw: 50, btu_per_kwh: 7900}
  start_up:
    - {fuel_mmbtu: 100}
obligation:
  adequacy_mw: 50
  hours:
    - {first_hour: 1, last_hour: 6, outage_mw: 50}
    - {first_hour: 17, last_hour: 21, bid_mw: 30, last_price: 45}

# A fictional gas unit. At its minimum load of 10 MW it burns 80 MMBtu an hour, so an hour costs
# 80 x $2.50 + $100 = $300. Its default bid for that hour is 125% of the cost, or $375.
# Run: python manage.py levels examples/unit.yaml
trading_day: 2025-07-08
market: RTM
prices: {gas_commodity: 2.00, gas_transport: 0.50}  # $/MMBtu
resource:
  fuel: gas
  min_load_other_costs: 100  # $ an hour
  heat_rate_curve:
    - {mw: 10, btu_per_kwh: 8000}
    - {mw: 50, btu_per_kwh: 7900}
  start_up:
    - {fuel_mmbtu: 100}

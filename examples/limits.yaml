# For `opportunity_cost`: a unit with three starts left, and twelve hours of prices.
resource: {pmin: 50, pmax: 100, variable_cost: 30, min_load_cost: 2000, start_cost: 300}
lmps: [20, 50, 60, 30, 55, 45, 10, 10, 10, 48, 20, 20]
limits:
  - {id: permit, kind: starts, remaining: 3}

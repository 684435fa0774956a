# For `uplift`: three hours that CAISO committed day-ahead, and the lower bids that an audit supports.
pmin: 50
tolerance_mw: 5
bids:
  start_up: 3600
  minimum_load: 2400
  energy: [{to_mw: 80, price: 40}, {to_mw: 100, price: 50}]
intervals:
  - {start: 2025-07-15T10:00-07:00, minutes: 60, market: IFM, committed_by: caiso, mw: 50, lmp: 30}
  - {start: 2025-07-15T11:00-07:00, minutes: 60, market: IFM, committed_by: caiso, mw: 100, lmp: 70}
  - {start: 2025-07-15T12:00-07:00, minutes: 60, market: IFM, committed_by: caiso, mw: 80, lmp: 45}
supported:
  - {bid_type: start_up, amount: 3000}
  - {bid_type: minimum_load, amount: 1800}

"""Resources' cost data, dated, under the Master File's field names."""

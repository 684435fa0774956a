"""Shadow markets: estimates of a market day's schedule and prices, and of what an unsupported request cost."""

"""Fuel regions, and fuel, greenhouse gas and energy prices. A correction is a new version."""

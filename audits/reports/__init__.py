"""Figures for any period, the record of each coordinator and resource, and the monthly list for FERC."""

"""Bid Cost Recovery (11.8): the uplift on one resource's day. docs/concepts/uplift.md explains it."""

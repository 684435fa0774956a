"""Scheduling Coordinators, resources, and who coordinates what."""

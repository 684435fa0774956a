"""Each role's first screen, the queues and the dashboard."""

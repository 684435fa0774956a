"""Signed messages that tell other systems when a suspension starts, changes or ends."""

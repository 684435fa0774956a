"""Readers of untrusted files. They run only in the sandbox, and use no Django."""

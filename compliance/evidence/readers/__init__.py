"""Readers of untrusted files. They run only inside `rendering`, in a process of its own, and use no Django."""

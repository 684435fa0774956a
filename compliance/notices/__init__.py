"""Notices to people, and the outbox that mails them."""

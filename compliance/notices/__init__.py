"""Notices to people: the inbox that shows them, and the outbox that mails them."""

"""What people and systems are told of a case: notices, letters, the calendar feed and webhooks."""

"""Setting the service up, and looking after its users, their roles and the coordinators."""

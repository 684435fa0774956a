"""Running the service: its data folder, its embedded database and its processes."""

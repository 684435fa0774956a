"""What an administrator sees of set-up and of people."""

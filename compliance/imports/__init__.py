"""Tables from users' files, read as people really save them."""

"""A case in one signed zip, which can be checked and replayed without the service."""

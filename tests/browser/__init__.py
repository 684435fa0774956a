"""A package, so that Playwright stops with these tests. Django refuses the database while its event loop runs."""

"""The pages of shadow markets."""

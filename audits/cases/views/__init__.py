"""The pages, with their forms."""

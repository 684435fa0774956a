"""The routes for set-up, users and invitations."""

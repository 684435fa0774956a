"""Set-up steps, and changes to a user that hand over their cases."""

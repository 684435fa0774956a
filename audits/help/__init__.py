"""The manual, as pages of the service. `manual` is a link to docs/, which a wheel holds as files."""

"""Reading the JSON and YAML that people write."""

"""The OpenAPI schema. A new route gets its summary, tag, errors and examples without asking for them."""

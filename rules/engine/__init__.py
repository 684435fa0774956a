"""Rule packs: their schema, their compiler and the durable-rules adapter that decides them."""

"""The PostgreSQL server, its connections and its roles."""

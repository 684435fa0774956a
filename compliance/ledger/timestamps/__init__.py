"""RFC 3161 timestamps: an outside authority's word on when the ledger's links existed."""

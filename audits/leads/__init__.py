"""Leads about an audit's documents, for audit staff alone. A lead is never a finding."""

"""An assessment as PDF, JSON, CSV or a table."""

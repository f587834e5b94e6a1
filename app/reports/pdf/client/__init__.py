"""The report that the client takes home."""

"""Which intervals can be trusted."""

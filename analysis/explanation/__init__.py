"""How firm a result is, and what to check before trusting it."""

"""Days, their contexts and their variables."""

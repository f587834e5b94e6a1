"""The editable rules that turn variables into a state."""

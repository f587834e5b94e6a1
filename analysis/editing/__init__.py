"""The coach's edits: each takes an assessment and returns new inputs, or refuses."""

"""The report for a clinician or a colleague."""

"""What users touch: the command line, the window and the reports."""

"""What the window's charts and the reports' have in common."""

"""Reports as PDF, in vector graphics."""

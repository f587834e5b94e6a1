"""Record from a strap: journals, live figures, CSV files, and the finished measurement."""

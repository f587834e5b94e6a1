"""Stage a finished night, with all of it in view."""

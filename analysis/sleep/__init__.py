"""When the client slept."""

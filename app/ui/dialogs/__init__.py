"""One small module for each dialog."""

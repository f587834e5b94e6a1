"""What the body did in each minute, and what that cost."""

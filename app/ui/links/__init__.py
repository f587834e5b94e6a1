"""Inviting clients, and what comes back from them."""

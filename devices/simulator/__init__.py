"""Seeded, simulated recordings for the demo and the tests."""

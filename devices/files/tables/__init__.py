"""Rows and columns as people save them, and what their cells mean."""

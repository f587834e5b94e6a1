"""The tabs of an open measurement."""

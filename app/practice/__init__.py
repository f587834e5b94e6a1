"""What the coach does, without a window: import, open, edit, undo."""

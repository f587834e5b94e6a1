"""Files outside the practice: outputs, preferences and the crash log."""

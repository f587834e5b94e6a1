"""The parts of the main window, around the views of its tabs."""

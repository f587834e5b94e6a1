"""The words and plots of the screens, which the window and the specialist report share."""

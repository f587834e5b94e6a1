"""The standard measures of heart rate variability, in time and in frequency."""

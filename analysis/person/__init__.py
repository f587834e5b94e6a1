"""Who was measured, and the limits of their heart rate."""

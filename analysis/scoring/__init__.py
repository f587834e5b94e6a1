"""From a day's variables to its state, reliability and light."""

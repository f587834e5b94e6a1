"""Record from a Bluetooth chest strap."""

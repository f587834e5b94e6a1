"""The Record view: choose a strap, follow the recording, and file it."""

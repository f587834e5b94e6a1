"""Commands that train the shipped models from public recordings."""

"""Stage sleep from the past alone, so that it can run during a recording."""

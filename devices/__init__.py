"""Everything that makes a recording."""

"""Words and figures in the reader's language, and values as people type them."""

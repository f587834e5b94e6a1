"""What a client's own figures say went well, and what to try."""

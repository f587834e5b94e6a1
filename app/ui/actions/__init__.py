"""What menus and buttons do."""

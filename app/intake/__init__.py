"""The client's own web page. It takes answers and files in, and never shows a result."""

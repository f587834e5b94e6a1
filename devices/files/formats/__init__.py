"""One reader for each format: `matches` looks at the content, and `read` takes it in."""

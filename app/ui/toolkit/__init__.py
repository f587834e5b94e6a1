"""General widgets, prompts, background tasks and the theme."""

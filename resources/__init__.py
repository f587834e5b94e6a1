"""Data that ships with the program: the default protocol, texts and fonts."""

"""The Screening view."""

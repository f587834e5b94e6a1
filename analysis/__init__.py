"""From beats to an assessment: arrays in, frozen dataclasses out."""

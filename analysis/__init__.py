"""From beats to an assessment: arrays in, frozen dataclasses out."""

from analysis import moved

moved.install()

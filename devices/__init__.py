"""Everything that makes a recording."""

from analysis import moved

moved.install()

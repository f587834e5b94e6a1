"""What users touch: the command line, the window and the reports."""

from analysis import moved

moved.install()
moved.answer_old_names(__name__)

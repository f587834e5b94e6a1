"""The screens for a clinician. None of them is a diagnosis."""

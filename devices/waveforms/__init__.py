"""Beats from ECG and pulse waves, and motion from acceleration."""

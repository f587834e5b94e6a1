"""Fit and score the sleep models. Fitting needs PyTorch; running them never does."""

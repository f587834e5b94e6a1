"""Predict a questionnaire's score from short windows of beats, after Coutts et al. (2020)."""

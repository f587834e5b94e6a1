"""The steps that find sleep periods: signs, evidence, stretches and their edges."""

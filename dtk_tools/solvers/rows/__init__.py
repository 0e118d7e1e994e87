"""Formulas whose solutions are the rows of a test suite."""

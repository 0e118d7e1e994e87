"""Formulas of no special shape."""

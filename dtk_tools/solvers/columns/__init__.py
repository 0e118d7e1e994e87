"""Test rows whose tuples are too many to hold at once."""

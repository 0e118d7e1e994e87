"""Instances that state which tuples of a test model are wanted."""

"""Test models: to an instance, back again, and in one call."""

"""Instances whose solutions are the cliques of a graph."""

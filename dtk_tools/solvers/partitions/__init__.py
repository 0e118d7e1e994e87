"""Searches that give each vertex to one class: colourings, clique covers and independent sets."""

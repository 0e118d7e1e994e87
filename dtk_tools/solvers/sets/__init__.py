"""The best k of listed sets, and the fewest."""

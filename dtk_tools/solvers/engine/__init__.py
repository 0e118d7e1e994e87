"""What is the same for all shapes: one board, one scheduler, and rounds on a cluster."""

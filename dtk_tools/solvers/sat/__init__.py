"""The SAT work that several shapes share."""

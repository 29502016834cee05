"""Pobocikova and Sedliackova: least squares, plain and weighted."""

"""Time against the size of the problem."""

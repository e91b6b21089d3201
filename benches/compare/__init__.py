"""Corelax against other solvers."""

"""The questions against loops that a client would write."""

"""The interfaces against each other."""

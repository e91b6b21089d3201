"""Whole scenarios. A Rust program measures each input in its own process, and the module beside it reports."""

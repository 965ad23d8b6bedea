"""Text to readings and back, with no I/O. Private."""

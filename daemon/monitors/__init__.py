"""One monitor for each question that the watch answers. Private."""

"""A draft survey: the ship's weight from its draft marks, and the cargo from two of them."""

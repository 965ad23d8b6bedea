"""A floating dock's lift: whether a ship can be taken, and how to pump."""

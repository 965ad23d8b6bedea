"""Finding the ballast for a target, and the order in which to pump it."""

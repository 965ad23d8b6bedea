"""Her lightship, tanks, holds and strength limits, and the conditions that fill them."""

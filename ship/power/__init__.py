"""What the ship needs to make a speed: its own curve, how that is learnt, and the formulas."""

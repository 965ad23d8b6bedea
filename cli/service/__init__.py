"""What the commands that keep watch share: the wiring, the display and the viewer."""

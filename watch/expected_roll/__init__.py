"""The roll that is predicted for each course and speed. It is shown, and decides no alert."""

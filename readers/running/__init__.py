"""Records of a ship's running: noon reports, and hourly data."""

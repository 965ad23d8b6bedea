"""A simulated ship that speaks NMEA. Private."""

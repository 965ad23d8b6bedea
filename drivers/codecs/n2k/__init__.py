"""NMEA 2000, for listening only. The layouts are those that canboat documents."""

"""Keelwatch: a stability, clearance and roll watch for a ship's bridge.

The public interface is the command line, the ship file, and the JSON, MQTT, NMEA and
database views in the manual. Every module below this one is private and may change.
"""

__version__ = "0.1.0"
__all__ = ["__version__"]

"""The ship file, and the tables and hulls that it names. Private."""

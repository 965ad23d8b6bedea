"""The voyage log in SQLite. Private."""

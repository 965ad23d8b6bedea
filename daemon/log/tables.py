"""What can be asked of any table in a voyage log, whatever its format."""

import sqlite3

NO_END = 1 << 62  # past every id


def has_table(db: sqlite3.Connection, name: str) -> bool:
    return bool(db.execute("SELECT 1 FROM sqlite_master WHERE name = ?", (name,)).fetchone())


def last_id(db: sqlite3.Connection, table: str) -> int:
    """0 if it is empty."""
    return db.execute(f"SELECT coalesce(max(id), 0) FROM {table}").fetchone()[0]

"""What tells a log's rows from those of any other, which are numbered from 1 too.

A copy that is put back would number its new rows like the ones that were lost. So it goes on under
a new identity, and its earlier rows keep the old one.
"""

import hashlib
import json
import sqlite3
import uuid
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from .tables import NO_END, has_table, last_id

TABLES = ("alerts", "commands", "seconds")

Sent = dict[str, dict[str, list[int]]]  # by identity and stream: the first row sent, and the last


class Identity(NamedTuple):
    id: str
    rows: dict[str, range]  # of each table


def create_identities(db: sqlite3.Connection) -> None:
    first = _of_an_old_log(db) or _random()
    db.execute("CREATE TABLE identities (id TEXT, alerts INT, commands INT, seconds INT)")
    db.execute("INSERT INTO identities VALUES (?, 1, 1, 1)", (first,))


def renew_identity(db: sqlite3.Connection) -> None:
    if has_table(db, "identities"):
        firsts = [last_id(db, table) + 1 for table in TABLES]
        db.execute("INSERT INTO identities VALUES (?,?,?,?)", (_random(), *firsts))


def identities_of(db: sqlite3.Connection) -> list[Identity]:
    """The present one is last."""
    if has_table(db, "identities"):
        found = db.execute("SELECT * FROM identities ORDER BY rowid").fetchall()
    else:
        found = [(_of_an_old_log(db), 1, 1, 1)]
    ends = [*(row[1:] for row in found[1:]), (NO_END,) * len(TABLES)]
    return [
        Identity(id, dict(zip(TABLES, map(range, firsts, stops), strict=True)))
        for (id, *firsts), stops in zip(found, ends, strict=True)
    ]


def sent_file(log: Path) -> Path:
    return Path(f"{log}.sent")


def read_sent(log: Path) -> Sent:
    with suppress(OSError, ValueError, TypeError, AttributeError):
        return {
            id: {stream: [int(first), int(last)] for stream, (first, last) in streams.items()}
            for id, streams in json.loads(sent_file(log).read_bytes()).items()
        }
    return {}


def was_put_back(db: sqlite3.Connection, log: Path) -> bool:
    """Whether the outbox has sent rows that it no longer has."""
    alerts, commands, seconds = (last_id(db, table) for table in TABLES)
    has = {"alerts": alerts, "commands": commands, "states": seconds, "minutes": seconds // 60}
    sent = read_sent(log).get(identities_of(db)[-1].id, {})
    return any(last > has.get(stream, last) for stream, (_, last) in sent.items())


def _of_an_old_log(db: sqlite3.Connection) -> str:
    """From its oldest row, so that its rows are known again ashore once it has been migrated."""
    for query in ("utc, key FROM alerts", "start_time, start_offset FROM segments"):
        if oldest := db.execute(f"SELECT {query} ORDER BY id LIMIT 1").fetchone():
            return hashlib.sha256(repr(oldest).encode()).hexdigest()[:16]
    return ""


def _random() -> str:
    return uuid.uuid4().hex[-16:]

"""Whose values a Signal K delta carries."""

from typing import Any

SELF = "vessels.self"


class Contexts:
    """Her own context is the ship file's, or else the one that the server's hello gives."""

    def __init__(self, setting: str) -> None:
        self._setting = None if setting == SELF else _in_full(setting)
        self._greeted: str | None = None
        self._heard: set[str] = set()
        self._hello_time = ""
        self._since_hello: set[tuple[str, str]] = set()

    def greet(self, hello: dict[str, Any]) -> None:
        self._greeted = _in_full(str(hello["self"]))
        self._hello_time, self._since_hello = str(hello.get("timestamp", "")), set()

    def is_hers(self, context: str) -> bool | None:
        """None if it may be. AIS targets have an MMSI, and a server's own vessel a UUID."""
        own = self._setting or self._greeted
        if own:
            return context in (own, SELF)
        if context != SELF and "signalk:uuid" not in context:
            return False
        if len(self._heard) < 2:
            self._heard.add(context)
        return True if context == SELF or len(self._heard) < 2 else None

    def is_cached(self, source: str, path: str, timestamp: Any) -> bool:
        """A server starts with the last value that it had of each, however old."""
        if (source, path) in self._since_hello or len(self._since_hello) > 1000:
            return False
        self._since_hello.add((source, path))
        return isinstance(timestamp, str) and timestamp < self._hello_time


def _in_full(context: str) -> str:
    return context if context.startswith("vessels.") else f"vessels.{context}"

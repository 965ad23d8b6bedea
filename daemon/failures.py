"""Where a fault inside the watch is written down, since the watch itself does no I/O."""

import logging


def log_failure(name: str, error: Exception) -> None:
    logging.getLogger("keelwatch").error("the %s monitor failed", name, exc_info=error)

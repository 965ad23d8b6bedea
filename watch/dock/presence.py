"""Whether the weighing can be believed, by what it has shown before."""

from .weighing import Weighed

_BAND = 0.03  # m of draft


class Presence:
    """A ship that has been found on the blocks can leave them only as the dock sinks."""

    def __init__(self) -> None:
        self.found_at: float | None = None  # the draft at which it last bore on them
        self._over: float | None = None  # the weighing's difference when the tanks last moved

    def follow(self, weighed: Weighed | None, draft: float, floats: bool) -> None:
        """`floats` is whether the entered ship would, at this draft."""
        if floats:
            self.found_at = None
        elif weighed and weighed.bears:
            self.found_at = draft
        elif weighed and self.found_at is not None and draft > self.found_at + _BAND:
            self.found_at = None
        if self._over is None and weighed:
            self._over = weighed.over

    def start_again(self) -> None:
        """The tanks have moved, or something was entered."""
        self._over = None

    def is_impossible(self, weighed: Weighed, draft: float) -> bool:
        risen = self.found_at is not None and draft < self.found_at - _BAND
        return weighed.is_impossible or (risen and weighed.is_empty)

    def has_drifted(self, weighed: Weighed) -> bool:
        """The drafts go on while the tanks stand still. The gauges' fixed errors cancel in this."""
        if self.found_at is None or self._over is None:
            return False
        return abs(weighed.over - self._over) > weighed.error / 2

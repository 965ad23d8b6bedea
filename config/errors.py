"""The one error for anything that a user gave us."""

from collections.abc import Sequence

_MOST_LISTED = 40


class InputError(Exception):
    """Bad input, worded as where it is, what is wrong, and what to do."""

    def __init__(self, place: object, problem: str, remedy: str = "") -> None:
        self.place, self.problem = str(place), problem
        super().__init__(f"{place}: {problem}." + (f" {remedy}" if remedy else ""))


def refuse_all(errors: Sequence[InputError]) -> None:
    """Raise one error that lists them all, a line each, so that they can be mended at one go."""
    if not errors:
        return
    lines = list(dict.fromkeys(line for error in errors for line in str(error).split("\n")))
    more = [f"And {len(lines) - _MOST_LISTED} more."] if len(lines) > _MOST_LISTED else []
    errors[0].args = ("\n".join(lines[:_MOST_LISTED] + more),)
    raise errors[0] from None

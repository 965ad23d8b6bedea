"""The one error for anything that a user gave us."""


class InputError(Exception):
    """Bad input, worded as where it is, what is wrong, and what to do."""

    def __init__(self, place: object, problem: str, remedy: str = "") -> None:
        self.place, self.problem = str(place), problem
        super().__init__(f"{place}: {problem}." + (f" {remedy}" if remedy else ""))

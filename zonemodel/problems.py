"""What can go wrong, as data that the terminal, a sheet or a program can show."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Problem:
    """One fault in the input: where it is, and a message with its cause and remedy."""

    message: str
    sheet: str | None = None
    cell: str | None = None
    option: str | None = None

    def __str__(self) -> str:
        place = "!".join(part for part in (self.sheet, self.cell) if part)
        option = f'in option "{self.option}": ' if self.option else ""
        return f"{place}: {option}{self.message}" if place else f"{option}{self.message}"


class InputError(ValueError):
    """The input cannot be used. `problems` holds every fault that was found."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class WorkbookError(OSError):
    """The input is not at fault, but the job cannot be done: a locked file, a full disk, no Excel."""

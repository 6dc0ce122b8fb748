"""Errors meant for users: each names its cause and the fix, and is shown without a traceback."""

from collections.abc import Iterable
from dataclasses import dataclass


class UserError(Exception):
    """Something that the user can put right. The message is already translated."""


@dataclass(frozen=True, slots=True)
class Problem:
    """One refused value. `field` and `record_id` let a form or an import point at its source."""

    field: str
    message: str
    record_id: str = ""


class InvalidInput(UserError):
    """Input refused as a whole; nothing was written."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__("\n".join(problem.message for problem in self.problems))

    @classmethod
    def at(cls, field: str, message: str) -> "InvalidInput":
        return cls([Problem(field, message)])


class StorageError(UserError):
    """The database could not be read or written; nothing was changed."""


class DamagedDatabase(StorageError):
    """What is stored is not what was written."""

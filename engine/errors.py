"""How the engine refuses an input. It has no wording, so callers phrase the message."""


class DomainError(ValueError):
    """`parameter` breaks the condition named by `code`."""

    def __init__(self, parameter: str, code: str, **details: float) -> None:
        super().__init__(f"{parameter}: {code}")
        self.parameter = parameter
        self.code = code
        self.details = details

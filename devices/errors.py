"""Errors of reading and recording."""

from analysis.errors import RestwellError


class FileError(RestwellError):
    """A file cannot be read as what it should be."""


class StartUnknownError(FileError):
    """A file does not say when it was recorded, so the user must."""


class ZoneUnknownError(FileError):
    """A file's times step back, and it names no zone that would explain that."""


class NoBeatsError(FileError):
    """A file is sound, but holds something other than heartbeats."""


class LimitError(FileError):
    """A file is past one of the limits of size or length."""


class Question(FileError):
    """A file can be read in more than one way. Read it again with `choices[key]` set.

    Attributes:
        text: The question, for a window. The error's own message names the flag that answers it.
        options: Each answer's value and label.
        preview: The first rows of the table; may be empty.
    """

    def __init__(
        self,
        key: str,
        text: str,
        options: tuple[tuple[str, str], ...],
        preview: tuple[tuple[str, ...], ...] = (),
    ) -> None:
        super().__init__(key, text, options, preview)
        self.key, self.text, self.options, self.preview = key, text, options, preview

    def __str__(self) -> str:
        answers = [v if v == label else f"{v} ({label})" for v, label in self.options]
        flag = self.key.partition(":")[0]
        return f"{self.text} Answer with --{flag}: {', '.join(answers)}."

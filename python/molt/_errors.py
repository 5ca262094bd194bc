"""Exceptions. Each is a molt.Error, and also the built-in one that a caller would expect."""

import errno


class Error(Exception):
    """The base of all of molt's exceptions."""


class ArgumentError(Error, ValueError):
    """An argument or option has a value that cannot work."""


class ArgumentTypeError(ArgumentError, TypeError):
    """An argument has the wrong type, or a keyword is unknown."""


class InputError(Error, ValueError):
    """The data are malformed or ambiguous, or lack a value."""


class NotFoundError(Error, KeyError):
    """The graph has no such node or edge."""

    def __str__(self) -> str:
        return Exception.__str__(self)  # KeyError would put the message in quotes


class FileError(Error, OSError):
    """A file could not be opened, read or written.

    Where that applies, it is also a FileNotFoundError or a PermissionError.
    """


class OutOfMemoryError(Error, MemoryError):
    """Memory ran out, or the graph does not fit in its memory_limit."""


class LimitError(Error, RuntimeError):
    """A documented limit on size, or the step_limit, was reached."""


class BusyError(Error, RuntimeError):
    """The graph is in the middle of a call that cannot be waited for."""


class InputWarning(UserWarning):
    """Something in the data was ignored or lost, or could be read in another way."""


class MissingFileError(FileError, FileNotFoundError):
    """The file, or a folder on its path, is not there."""

    errno = errno.ENOENT


class FilePermissionError(FileError, PermissionError):
    """The file may not be read or written."""

    errno = errno.EACCES


class MissingPackageError(Error, ModuleNotFoundError):
    """A call needs pandas or NetworkX, which is not installed."""


# By molt_status.
_KINDS = {-1: OutOfMemoryError, -2: ArgumentError, -3: InputError, -4: FileError, -5: LimitError}

# The library gives the cause only in words, which follow no locale.
_CAUSES = [
    (FileError, "No such file or directory", MissingFileError),
    (FileError, "Permission denied", FilePermissionError),
    (LimitError, "memory limit", OutOfMemoryError),
]

_CALLS = {
    "molt_compute": "compute on a Graph",
    "molt_read_graph": "read",
    "molt_write_graph": "write",
}


def from_status(status: int, message: str) -> Error:
    """Return the exception for a failure of the library."""
    kind = _KINDS.get(status, Error)
    for function, call in _CALLS.items():
        message = message.replace(f"no meaning for {function}", f"no meaning for {call}")
    for general, words, special in _CAUSES:
        if kind is general and words in message:
            return special(message)
    return kind(message)

"""What surrounds each long call: its options going in, and its progress and messages coming out."""

import contextlib
import sys
import warnings
from collections.abc import Callable, Iterator, Mapping
from types import FrameType
from typing import NamedTuple

from . import _progress
from ._errors import InputWarning
from ._options import settings_of

# By molt_message_kind.
_WARNING, _PLAN = 1, 2


class Request(NamedTuple):
    """As native/call.c takes it."""

    settings: tuple[tuple[str, bytes], ...]
    table: tuple[object, ...]  # columns that take the place of a file
    progress: Callable[[str, float, int], None] | None
    messages: list[tuple[int, str]]


def warn(message: str) -> None:
    """Give a warning, at the line that called molt."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").split(".")[0] in ("molt", "contextlib"):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, stacklevel=level)


def _deliver(kind: int, line: str) -> None:
    if kind == _WARNING:
        warn(line.removeprefix("warning: "))
    elif kind == _PLAN:
        print(line, file=sys.stderr)
    elif "logging" in sys.modules:  # or else nobody listens
        sys.modules["logging"].getLogger("molt").info("%s", line)


@contextlib.contextmanager
def requesting(options: Mapping[str, object], table: tuple[object, ...] = ()) -> Iterator[Request]:
    """Yield a request for one call, and deliver its messages even if that fails."""
    bar = _progress.ProgressBar()
    draws = not options.get("quiet") and _progress.is_terminal()
    request = Request(tuple(settings_of(options)), table, bar.draw if draws else None, [])
    # Where warnings are errors, one must not take the place of a failure or of Ctrl-C.
    muted: tuple[type[Warning], ...] = (InputWarning,)
    try:
        yield request
        muted = ()
    finally:
        bar.erase()
        for kind, line in request.messages:
            with contextlib.suppress(*muted):
                _deliver(kind, line)

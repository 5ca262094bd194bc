"""A progress bar on standard error, for calls that take a while."""

import os
import sys
import time

_FIRST_DRAW_SECONDS = 0.5
_WIDTH = 24


def is_terminal() -> bool:
    """Return whether standard error can show a bar."""
    try:
        return sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
    except (AttributeError, ValueError):  # it is None, or closed
        return False


class ProgressBar:
    """One line that is drawn over and over, and then erased."""

    def __init__(self) -> None:
        self._started = time.monotonic()
        self._visible = False

    def draw(self, label: str, share: float, reading: int) -> None:
        """Show the share that is done, which is negative where it is unknown."""
        seconds = time.monotonic() - self._started
        if seconds < _FIRST_DRAW_SECONDS:
            return
        line = f"{seconds:.0f} s  {'reading ' if reading else ''}{label}"
        if share >= 0:
            done = min(share, 1)
            line = f"[{'#' * int(done * _WIDTH):{_WIDTH}}] {done:4.0%}  {line}"
        self._visible = True
        self._show(line)

    def erase(self) -> None:
        """Leave the line empty."""
        if self._visible:
            self._show("")

    @staticmethod
    def _show(line: str) -> None:
        try:
            # A line that wraps cannot be erased.
            columns = os.get_terminal_size(sys.stderr.fileno()).columns or 80
        except (AttributeError, OSError, ValueError):
            columns = 80
        try:
            sys.stderr.write(f"\r{line[:columns - 1]}\033[K")
            sys.stderr.flush()
        except (AttributeError, OSError, ValueError):
            pass  # the work goes on without its terminal

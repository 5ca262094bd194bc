#!/usr/bin/python3
"""usage: run_page.py BUILD PAGE

Does what a page of the manual tells its reader to do, and fails where the output differs.

A block that is introduced by a line ending in "as `NAME`:" is saved as the file NAME. In a
`console` block, a line that starts with "$ " is a command, which a final backslash or a "<<EOF"
continues. It must succeed, and the lines below it are all that it may print, on both streams
together. Within those lines:

    ~12.5 ms   stands for any number, with any unit of time or size if it has one
    ...        as a whole line, stands for any number of lines
    spaces     stand for any white space

A tutorial runs in an empty folder, and may have no other blocks, so that none goes untested. Any
other page runs in a stand-in for the checkout, and its other blocks are passed over. All find BUILD
installed, and the checkout in $MOLT.
"""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import pages

SOURCE = Path(__file__).resolve().parents[2]
VARYING = re.compile(r"~\d+(?:\.\d+)?[kMG]?( (?:[num]?s|[KMG]i?B|B)\b)?")

# Whether a graph swaps depends on the clock, so compiled programs get one that always runs alike.
PRELUDE = """
set -eo pipefail
cc() { command cc -Wall -Wextra -Wpedantic -Werror "$@" "$MOLT/tests/stand_ins/clock.c"; }
"""


def squeeze(line):
    return " ".join(line.split())


def line_pattern(line):
    line = squeeze(line)
    if line == "...":
        return r"(?:.*\n)*"
    pattern, end = "", 0
    for number in VARYING.finditer(line):
        pattern += re.escape(line[end:number.start()]) + r"\d+(?:\.\d+)?[kMG]?"
        pattern += r" (?:[num]?s|[KMG]i?B|B)" if number[1] else ""
        end = number.end()
    return pattern + re.escape(line[end:]) + r"\n"


def agrees(shown, printed):
    """Whether the lines that the page shows describe the text that a command printed."""
    squeezed = "".join(squeeze(line) + "\n" for line in printed.splitlines())
    return re.fullmatch("".join(map(line_pattern, shown)), squeezed) is not None


def commands(block):
    """Yields each command of a console block: its line number, its text and the output shown."""
    starts = [i for i, line in enumerate(block.lines) if line.startswith("$ ")]
    if starts[:1] != [0]:
        raise ValueError(f"{block.line}: a console block must start with a command")
    for start, end in zip(starts, starts[1:] + [len(block.lines)]):
        output = start + 1
        while output < end and block.lines[output - 1].endswith("\\"):
            output += 1
        if block.lines[output - 1].endswith("<<EOF"):
            output = block.lines.index("EOF", output) + 1
        command = "\n".join(block.lines[start:output]).removeprefix("$ ")
        yield block.line + 1 + start, command, block.lines[output:end]


def run_block(block, folder, environment):
    """Returns how many commands it ran."""
    count = 0
    for line, command, shown in commands(block):
        result = subprocess.run(["bash", "-c", PRELUDE + command], cwd=folder, env=environment,
                                stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                                stderr=subprocess.STDOUT, encoding="utf-8", errors="replace")
        if result.returncode or not agrees(shown, result.stdout):
            raise ValueError("\n".join([
                f"{line}: {command}", "--- the page shows", *shown,
                f"--- the command ended with status {result.returncode}, and printed",
                result.stdout]))
        count += 1
    return count


def set_up(build, scratch):
    """Lays out a checkout and an installation in scratch, and returns the reader's environment."""
    checkout, prefix = scratch / "checkout", scratch / "prefix"
    checkout.mkdir()
    (checkout / "build").symlink_to(build)
    for name in "examples", "experiments", "include", "tests":
        (checkout / name).symlink_to(SOURCE / name)
    subprocess.run(["cmake", "--install", build, "--prefix", prefix, "--component", "molt"],
                   check=True, stdout=subprocess.DEVNULL)
    libraries = next(prefix.rglob("libmolt.so")).parent
    return dict(os.environ, MOLT=str(checkout), LC_ALL="C",
                PATH=f"{prefix / 'bin'}:{os.environ['PATH']}",
                PKG_CONFIG_PATH=str(libraries / "pkgconfig"), LD_LIBRARY_PATH=str(libraries),
                XDG_CACHE_HOME=str(scratch / "cache"))


def run_page(build, page, scratch):
    environment = set_up(build, scratch)
    is_tutorial = page.parent.name == "tutorials"
    folder = scratch / ("empty" if is_tutorial else "checkout")
    folder.mkdir(exist_ok=True)
    count = 0
    for block in pages.read(page)[1]:
        saved = re.search(r"\bas `([\w.-]+)`:$", block.introduction)
        if block.language == "console":
            count += run_block(block, folder, environment)
        elif saved:
            (folder / saved[1]).write_text("\n".join(block.lines) + "\n", encoding="utf-8")
        elif is_tutorial:
            raise ValueError(f"{block.line}: this block is neither saved nor run")
    if not count:
        raise ValueError("1: the page has no commands")
    print(f"{page}: {count} commands print what the page shows")


def main():
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    build, page = Path(sys.argv[1]).resolve(), Path(sys.argv[2])
    with tempfile.TemporaryDirectory() as scratch:
        try:
            run_page(build, page, Path(scratch))
        except ValueError as error:
            sys.exit(f"{page}:{error}")


if __name__ == "__main__":
    main()

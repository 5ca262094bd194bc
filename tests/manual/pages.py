"""Splits a Markdown page of the manual into its prose and its fenced code blocks."""

from dataclasses import dataclass, field


@dataclass
class Block:
    line: int  # of the opening fence, from 1
    language: str
    introduction: str  # the last line of prose before the block
    lines: list = field(default_factory=list)


def read(path):
    """Returns the prose as pairs of a line number and a line, and the list of blocks."""
    prose, blocks = [], []
    block, introduction = None, ""
    for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
        if not line.lstrip().startswith("```"):
            if block:
                block.lines.append(line)
            elif line.strip():
                prose.append((number, line))
                introduction = line
        elif block:
            blocks.append(block)
            block, introduction = None, ""
        else:
            block = Block(number, line.strip().lstrip("`"), introduction)
    if block:
        raise SystemExit(f"{path}:{block.line}: this code block is never closed")
    return prose, blocks

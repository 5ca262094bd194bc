#!/usr/bin/python3
"""Checks that every relative link in README.md and docs/ leads to a file, and to its #heading."""

import re
import sys
from collections import Counter
from pathlib import Path
from urllib.parse import unquote

import pages

SOURCE = Path(__file__).resolve().parents[2]
LINK = re.compile(r'\]\(([^)\s]+)[^)]*\)|\b(?:src|href)="([^"]+)"')


def anchors(page):
    """The names that GitHub gives to a page's headings. A repeated one ends in -1, -2 and so on."""
    seen = Counter()
    for _, line in pages.read(page)[0]:
        heading = re.match(r"#+ +(.*)", line)
        if heading:
            text = re.sub(r"\]\([^)]*\)", "", heading[1]).strip().lower()
            name = re.sub(r"[^\w -]", "", text).replace(" ", "-")
            yield f"{name}-{seen[name]}" if seen[name] else name
            seen[name] += 1


def broken_links(page):
    for number, line in pages.read(page)[0]:
        for match in LINK.finditer(re.sub(r"`[^`]*`", "", line)):
            link = match[1] or match[2]
            if re.match(r"[a-z]+:", link):
                continue
            file, _, anchor = unquote(link).partition("#")
            target = page.parent / file if file else page
            place = f"{page.relative_to(SOURCE)}:{number}: {link}"
            if not target.exists():
                yield f"{place}: no such file"
            elif anchor and target.suffix == ".md" and anchor not in anchors(target):
                yield f"{place}: no such heading"


def main():
    manual = [SOURCE / "README.md", *sorted((SOURCE / "docs").rglob("*.md"))]
    broken = [message for page in manual for message in broken_links(page)]
    if broken:
        sys.exit("\n".join(broken))
    print(f"the links of {len(manual)} pages lead somewhere")


if __name__ == "__main__":
    main()

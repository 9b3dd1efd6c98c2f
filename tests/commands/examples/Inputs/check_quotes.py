"""Fails unless each line of standard input stands in the manual, which may break it at a blank."""

import sys
from pathlib import Path


def main(root: Path) -> None:
    manual = "".join(page.read_text() for page in root.glob("docs/*.md")).replace("\n", " ")
    quotes = [line for line in sys.stdin.read().splitlines() if line]
    if not quotes:
        sys.exit("there is nothing to look for")
    if missing := [quote for quote in quotes if quote not in manual]:
        sys.exit("\n".join(["the manual does not say:", *missing]))


if __name__ == "__main__":
    main(Path(sys.argv[1]))

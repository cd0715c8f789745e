"""Changes to a TOML file that a person keeps, which leave its comments and permissions as they are."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import tomlkit

from mailbot import files
from mailbot.text import decode


@contextmanager
def edited(path: Path) -> Iterator[Any]:
    """The file's tables. If the block changes them, the file is written again."""
    text = decode(files.read(path))
    document = tomlkit.parse(text)
    yield document
    changed = tomlkit.dumps(document)
    if changed != text:
        files.write_whole(path.resolve(), changed.encode(), path.stat().st_mode & 0o777)

"""A fingerprint is a hash of all that a stored result comes from. While it is the same, the result is still right."""

import hashlib
import sys
from collections.abc import Sequence
from pathlib import Path

from mailbot.contest.editions.edition import Contest

_PACKAGE = Path(__file__).parents[1]
# The code that reads, judges and cross-checks. It is part of each fingerprint, so a fix reaches stored logs too.
SOURCES = (
    "text.py",
    "times.py",
    "radio/**/*.py",
    "logs/**/*.py",
    "contest/**/*.py",
    "intake/*.py",
    "rounds/*.py",
)


def _digest(*values: object) -> bytes:
    return hashlib.sha256(repr(values).encode()).digest()


def of_source(package: Path) -> bytes:
    paths = [path for pattern in SOURCES for path in sorted(package.glob(pattern))]
    return _digest(sys.version, *(hashlib.sha256(path.read_bytes()).digest() for path in paths))


# This is taken on import, because after an upgrade a robot that is still running judges by the old code.
SOURCE = of_source(_PACKAGE)


def of(contests: Sequence[Contest], *inputs: object) -> bytes:
    """A fingerprint of the code, these contests and these inputs. Each input's `repr` must hold all its values."""
    return _digest(SOURCE, [contest.fingerprint for contest in contests], inputs)

"""A cache for what is asked of every QSO. `lru_cache` reorders itself at each hit, which takes longer than the hit."""

from collections.abc import Callable, Hashable
from typing import TypeVar

K = TypeVar("K", bound=Hashable)
V = TypeVar("V")

MOST = 20_000  # values of one function; then it starts afresh


class _Memo(dict[K, V]):
    def __init__(self, function: Callable[[K], V]) -> None:
        self._function = function

    def __missing__(self, key: K) -> V:
        if len(self) >= MOST:
            self.clear()
        value = self[key] = self._function(key)
        return value


def remembered(function: Callable[[K], V]) -> Callable[[K], V]:
    return _Memo(function).__getitem__

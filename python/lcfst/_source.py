"""What machines and parsers share: a source that has been read, engines that are made when needed, and pickling."""

import functools
import pickle
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from . import _native
from ._options import Recipe

T = TypeVar("T")

# Each engine has caches of its own, so a program that tries many settings must not keep them all.
_MOST_ENGINES = 12


class Source:
    """A grammar or a machine that has been read, with the native engines that run it."""

    def __init__(self, recipe: Recipe, *, is_quiet: bool = False) -> None:
        self.recipe = recipe
        self.native = _native.Source(recipe, is_quiet)
        self._engines: dict[Hashable, Any] = {}

    def engine(self, key: Hashable, make: Callable[[], T]) -> T:
        """The engine for these settings. Two threads may both make it, which is better than holding a lock meanwhile."""
        engine: T | None = self._engines.get(key)
        if engine is None:
            engine = self._engines.setdefault(key, make())
            for oldest in list(self._engines)[:-_MOST_ENGINES]:
                self._engines.pop(oldest, None)
        return engine

    def with_options(self, options: dict[str, Any]) -> "Source":
        """The same files, read with some options changed."""
        return Source(self.recipe.with_options(options), is_quiet=True) if options else self

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (pickle.dumps(self.recipe),)


def _read_again(recipe: bytes) -> Source:
    return Source(pickle.loads(recipe), is_quiet=True)


# A worker may be sent the same machine with each task. It then compiles it once, and keeps its caches warm.
_recently_read: Callable[[bytes], Source] = functools.lru_cache(maxsize=4)(_read_again)


def _restored(recipe: bytes) -> Source:
    """Pickle finds a function by its own name, which the cached wrapper does not have."""
    return _recently_read(recipe)

"""Finding, counting and summing the trees of a sentence."""

import math
from decimal import Decimal
from typing import Self, Unpack

from . import _native
from ._errors import OptionError
from ._options import Options, Recipe, StrPath, check_names
from ._source import Source
from ._tree import Tree, of_nodes


class Parser:
    """Finds the trees of a sentence (`lcfst parse`). Threads may share it, and it can be pickled.

    Args:
        path: The grammar's file.
        algorithm: A name from `lcfst parse --help`, such as "earley" or "cky". By default it suits the grammar.
        features: Whether the labels of a feature grammar's trees show their features.
        options: As for `compile`.
    """

    def __init__(
        self, path: StrPath, *, algorithm: str | None = None, features: bool = False, **options: Unpack[Options]
    ) -> None:
        self._open(Recipe.of_file(path), algorithm, features, options)

    @classmethod
    def from_text(
        cls, text: str | bytes, *, algorithm: str | None = None, features: bool = False, **options: Unpack[Options]
    ) -> Self:
        """A parser for a grammar that is given as text."""
        parser = cls.__new__(cls)
        parser._open(Recipe.of_text(text), algorithm, features, options)
        return parser

    def best(self, text: str) -> Tree | None:
        """The best tree of a sentence, or `None` if it has no tree."""
        return next((of_nodes(*tree) for tree in self._native.trees(text, None)), None)

    def trees(self, text: str, n: int) -> list[Tree]:
        """Up to `n` trees, the best first."""
        if n < 1:
            raise OptionError("the number of trees must be at least 1")
        return [of_nodes(*tree) for tree in self._native.trees(text, n)]

    def count(self, text: str) -> int | float:
        """The number of trees. It is `math.inf` if a cycle of rules can repeat."""
        digits = self._native.count(text)
        # `int` refuses a text of over 4,300 digits.
        return math.inf if digits == "inf" else int(Decimal(digits))

    def total_cost(self, text: str) -> float:
        """The negative natural logarithm of the trees' total weight: `inf` if there is none, `-inf` if it diverges."""
        return self._native.total_cost(text)

    def __getstate__(self) -> tuple[Source, str | None, bool]:
        return self._state

    def __setstate__(self, state: tuple[Source, str | None, bool]) -> None:
        self._state = source, algorithm, features = state
        self._native = source.engine(
            ("parse", algorithm, features), lambda: _native.Parser(source.native, algorithm, features)
        )

    def __repr__(self) -> str:
        return f"<lcfst.Parser of {self._state[0].recipe.path}>"

    def _open(self, recipe: Recipe, algorithm: str | None, features: bool, options: Options) -> None:
        check_names(options, Options.__optional_keys__)
        self.__setstate__((Source(recipe.with_options(options)), algorithm, features))

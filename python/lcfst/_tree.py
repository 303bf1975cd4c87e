"""A parse tree. Its methods do not recurse, since a long sentence's tree can be deeper than Python's stack."""

import importlib
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeAlias, TypeVar

T = TypeVar("T")

Nodes: TypeAlias = Sequence[tuple[str, int | None]]
"""A tree in preorder. Each node has its label and its number of children, which is `None` for a word."""


class Tree:
    """A parse, in the categories that the grammar's writer used. `str` gives its brackets, as `(S (N Kim) runs)`.

    Attributes:
        label: The category's name.
        children: Trees and words, from the left.
        cost: The negative natural logarithm of the parse's weight. Only the root has it.
    """

    __slots__ = ("children", "cost", "label")

    def __init__(self, label: str, children: "Sequence[Tree | str]", cost: float | None = None) -> None:
        self.label, self.children, self.cost = label, tuple(children), cost

    def words(self) -> list[str]:
        """The words at its leaves."""
        return [label for label, children in self._nodes() if children is None]

    def to_nltk(self) -> Any:
        """The same tree as an `nltk.Tree`."""
        # NLTK has no types, and an import statement would make that an error for whoever checks this package.
        return _built(list(self._nodes()), importlib.import_module("nltk").Tree)

    def __str__(self) -> str:
        parts: list[str] = []
        # `None` stands for a closing bracket.
        waiting: list[Tree | str | None] = [self]
        while waiting:
            node = waiting.pop()
            if node is None:
                parts.append(")")
            elif isinstance(node, str):
                parts.append(f" {node}")
            else:
                parts.append(f" ({node.label}")
                waiting.extend([None, *reversed(node.children)])
        return "".join(parts).removeprefix(" ")

    def __repr__(self) -> str:
        return f"<lcfst.Tree {self}>"

    def __eq__(self, other: object) -> bool:
        """Trees are equal if their nodes are, whatever their costs."""
        return isinstance(other, Tree) and list(self._nodes()) == list(other._nodes())

    def __hash__(self) -> int:
        return hash(tuple(self._nodes()))

    def __reduce__(self) -> tuple[Any, ...]:
        return of_nodes, (self.cost, list(self._nodes()))

    def _nodes(self) -> Iterator[tuple[str, int | None]]:
        waiting: list[Tree | str] = [self]
        while waiting:
            node = waiting.pop()
            if isinstance(node, str):
                yield node, None
            else:
                yield node.label, len(node.children)
                waiting.extend(reversed(node.children))


def of_nodes(cost: float | None, nodes: Nodes) -> Tree:
    """The tree with these nodes."""
    root = _built(nodes, Tree)
    # A start symbol that the user did not write leaves no node.
    tree = root if isinstance(root, Tree) else Tree("", [root] if root else [])
    tree.cost = cost
    return tree


def _built(nodes: Nodes, make: Callable[[str, list[Any]], T]) -> T | str:
    built: list[T | str] = []
    for label, children in reversed(nodes):
        built.append(label if children is None else make(label, [built.pop() for _ in range(children)]))
    return built[0]

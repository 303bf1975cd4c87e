"""The options, which have the names of the command's flags, and the recipe that the native module takes them in."""

import difflib
import io
import json
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from numbers import Real
from typing import Any, Literal, Self, TypeAlias, TypedDict

from . import _native
from ._errors import OptionError

StrPath: TypeAlias = str | os.PathLike[str]
Count: TypeAlias = int | float | str | None
"""A whole number, or text such as "50K"."""
Phrase: TypeAlias = str | tuple[str, float] | Mapping[str, Any]
"""A text, a text with its weight, or for sentence templates a value with "in", and any "out" and "context"."""

_FILE_OPTIONS = ("corpus", "dictionary", "lexicon", "symbols", "tokens")


class _SharedOptions(TypedDict, total=False):
    from_: str | None
    encoding: str | None
    ignore_case: bool
    start: str | None
    strict: bool
    include: StrPath | Iterable[StrPath] | None
    slot: Mapping[str, StrPath | Iterable[Phrase] | Mapping[str, float]] | None
    weights: Literal["given", "uniform", "none"] | None
    normalize: bool
    keep_features: Iterable[str] | None
    drop_features: Iterable[str] | None
    garbage: str | None
    dictionary: StrPath | None

    max_states: Count
    max_arcs: Count
    superset_states: Count
    max_rules: Count
    max_rule_length: Count
    max_categories: Count
    max_repeat: Count
    cache: Count
    max_file_size: Count
    max_line_size: Count
    max_sentence_words: Count
    max_chart_words: Count
    max_edges: Count
    max_digits: Count
    max_divisions: Count
    max_ngrams: Count


class ModelOptions(TypedDict, total=False):
    """How a CTC model spells words. `tokens` is a file, a list of the tokens, or a mapping from each to its id."""

    tokens: StrPath | Iterable[str] | Mapping[str, int] | None
    lexicon: StrPath | None
    blank: str | int | None
    word_boundary: str | None
    letter_case: Literal["upper", "lower", "any", "exact"] | None
    unspaced: bool


class Options(_SharedOptions, ModelOptions, total=False):
    """How a grammar is read and compiled. Each option is a flag of the command: `max_states` is `--max-states`.

    `lcfst compile --help` and `lcfst apply --help` describe them. `None` and `False` leave an option out.
    """

    depth: int | Literal["auto"] | None
    repeats: int | None
    superset: bool
    keep: int | None
    transform: Literal["lc2", "lc4"] | None
    binarize: Literal["left", "right", "mixed", "none", "auto"] | None
    semiring: Literal["tropical", "log"] | None
    symbols: StrPath | None
    corpus: StrPath | Iterable[str] | None
    typed: bool


class TransformOptions(_SharedOptions, total=False):
    """How a grammar is read, rewritten and written. `lcfst transform --help` describes these flags."""

    to: str | None
    language: str | None
    raw_weights: bool
    remedy: Literal["compatibility", "generalization"] | None
    rule: Iterable[str] | None
    corner: Iterable[str] | None
    no_filters: bool
    ordering: Literal["best", "lexicographic", "worst"] | None
    with_: StrPath | None
    map: Mapping[str, str] | None
    dimension: int | None
    corners: Literal["left", "right"] | None
    anchor: Literal["cheapest", "nearest"] | None


def check_names(options: Iterable[str], known: Iterable[str]) -> None:
    """Refuses an unknown option, as Python does an unknown keyword."""
    for name in sorted(set(options).difference(known)):
        nearest = "".join(f"; did you mean {near!r}?" for near in difflib.get_close_matches(name, known, n=1))
        raise TypeError(f"there is no option {name!r} here{nearest}")


@dataclass(frozen=True)
class Recipe:
    """All that is needed to open a source again, on any computer. Opening it fills the snapshot with its files."""

    path: str
    flags_by_option: dict[str, list[str]] = field(default_factory=dict)
    slot_files: list[tuple[str, str]] = field(default_factory=list)
    slot_lists: list[tuple[str, list[tuple[str, float | None, Any, Any]]]] = field(default_factory=list)
    snapshot: _native.Snapshot = field(default_factory=_native.Snapshot)

    @classmethod
    def of_file(cls, path: StrPath) -> Self:
        """A file with no options."""
        name = os.fsdecode(path)
        if "\n" in name or " -> " in name and not os.path.exists(name):
            raise TypeError("this takes a file's name; for a grammar's text, use compile_text or its like")
        return cls(name)

    @classmethod
    def of_text(cls, text: str | bytes) -> Self:
        """A grammar's text with no options. The files that it refers to are sought in the working folder."""
        recipe = cls("<text>")
        recipe.snapshot.insert(recipe.path, text.encode() if isinstance(text, str) else text)
        return recipe

    @property
    def flags(self) -> list[str]:
        """The options as the command would get them."""
        return [flag for flags in self.flags_by_option.values() for flag in flags]

    def has(self, option: str) -> bool:
        """Whether an option that is a flag was given."""
        return bool(self.flags_by_option.get(option))

    def with_options(self, options: Mapping[str, Any]) -> Self:
        """A new recipe, in which these options replace those of the same name, and their files are read anew."""
        new = replace(self, flags_by_option=dict(self.flags_by_option), snapshot=self.snapshot.copy())
        for name, value in options.items():
            if name == "slot":
                new = new._with_slots(value or {})
                continue
            if name in _FILE_OPTIONS and _is_path(value):
                new.snapshot.remove(os.fsdecode(value))
            elif name in ("tokens", "corpus") and value is not None:
                new.snapshot.insert(f"<{name}>", _as_file(name, value).encode())
                value = f"<{name}>"
            new.flags_by_option[name] = _flags(name, value)
            if name == "keep_features" and value is not None and not new.has(name):
                raise OptionError("keep_features is empty; to enforce no feature, name them all in drop_features")
        return new

    def _with_slots(self, slots: Mapping[str, Any]) -> Self:
        if not isinstance(slots, Mapping):
            raise TypeError("slot takes a dict from a rule's name to a file or a list of phrases")
        files = [slot for slot in self.slot_files if slot[0] not in slots]
        lists = [slot for slot in self.slot_lists if slot[0] not in slots]
        for name, values in slots.items():
            if _is_path(values):
                files.append((name, os.fsdecode(values)))
                self.snapshot.remove(os.fsdecode(values))
            elif isinstance(values, io.IOBase):
                raise TypeError("slot takes a file's name and no open file, since a file's lines may have weights")
            else:
                lists.append((name, list(map(_phrase, values.items() if isinstance(values, Mapping) else values))))
        return replace(self, slot_files=files, slot_lists=lists)

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored_recipe, (
            self.path,
            self.flags_by_option,
            self.slot_files,
            self.slot_lists,
            self.snapshot.to_bytes(),
        )


def _restored_recipe(path: str, flags: Any, slot_files: Any, slot_lists: Any, snapshot: bytes) -> Recipe:
    return Recipe(path, flags, slot_files, slot_lists, _native.Snapshot(snapshot))


def _is_path(value: object) -> bool:
    return isinstance(value, str | bytes | os.PathLike)


def _flags(name: str, value: Any) -> list[str]:
    flag = "--" + name.rstrip("_").replace("_", "-")
    if value is None or isinstance(value, bool):
        return [flag] if value else []
    if _is_path(value):
        return [f"{flag}={os.fsdecode(value)}"]
    if isinstance(value, Mapping):
        if any("=" in str(key)[1:] for key in value):
            raise OptionError(f"a key of {name} can have = only as its first character")
        return [f"{flag}={key}={item}" for key, item in value.items()]
    if isinstance(value, Iterable):
        return [text for item in value for text in _flags(name, item)]
    # A large number is often written as 1e6.
    return [f"{flag}={int(value) if isinstance(value, float) and value.is_integer() else value}"]


def _as_file(name: str, values: Any) -> str:
    if name == "tokens":
        if isinstance(values, set | frozenset):
            raise TypeError("tokens must be in the order of the model's outputs, and a set has no order")
        return json.dumps(dict(values) if isinstance(values, Mapping) else list(values))
    return "".join(" ".join(sentence.split()) + "\n" for sentence in values)


def _phrase(value: Any) -> tuple[str, float | None, Any, Any]:
    match value:
        case str():
            return value, None, None, None
        case (str() as text, Real() as weight):
            return text, float(weight), None, None
        case {"in": str() as text, **rest} if rest.keys() <= {"out", "context"}:
            # A copy, so that a pickle has what was compiled, whatever the caller changes later.
            out, context = json.loads(json.dumps([rest.get("out"), rest.get("context")]))
            return text, None, out, context
    raise TypeError(
        f"a phrase is a text, a text with its weight, or a dict of 'in', 'out' and 'context', not {value!r}"
    )

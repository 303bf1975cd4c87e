"""Rewriting a grammar by named steps."""

from collections.abc import Iterable
from typing import Unpack

from . import _native
from ._options import Recipe, StrPath, TransformOptions, check_names


def steps() -> dict[str, str]:
    """The name of each transform, with what it does."""
    return dict(_native.steps())


def transform(path: StrPath, steps: Iterable[str] = (), **options: Unpack[TransformOptions]) -> str:
    """The text of a file's grammar after these steps, such as "remove-left-recursion" (`lcfst transform`).

    It is in NLTK's format, unless `to` names another. With no steps the grammar is only converted.
    """
    return _transformed(Recipe.of_file(path), steps, options)


def transform_text(text: str | bytes, steps: Iterable[str] = (), **options: Unpack[TransformOptions]) -> str:
    """The same as `transform`, for a grammar that is given as text."""
    return _transformed(Recipe.of_text(text), steps, options)


def _transformed(recipe: Recipe, steps: Iterable[str], options: TransformOptions) -> str:
    check_names(options, TransformOptions.__optional_keys__)
    return _native.transform(recipe.with_options({"steps": steps, **options}))

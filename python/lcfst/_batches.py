"""Feeding an iterable's lines to a filter, many at a time."""

from collections.abc import Iterator
from itertools import islice
from typing import TypeVar

from . import _errors, _native

Line = TypeVar("Line", str, bytes)

# A small first batch gives the first result soon, and reads little more than a caller who wants only that.
_FIRST_SIZE = 16


def selected(
    native: _native.Filter, lines: Iterator[Line], wanted: bool, batch_size: int, skips_errors: bool
) -> Iterator[list[Line]]:
    """The lines of each batch whose verdict is `wanted`. An exception comes only after all lines before its own."""
    number = 0
    for batch in _batches(lines, batch_size):
        while batch:
            kept, decided, error = native.select(batch, wanted)
            yield kept
            number += decided
            if error is None:
                break
            number += 1
            if not skips_errors:
                error.add_note(f"It was raised by line {number} of those given to filter.")
                raise error
            _errors.warn(f"line {number} is left out: {error}")
            batch = batch[decided + 1 :]


def _batches(lines: Iterator[Line], most: int) -> Iterator[list[Line]]:
    size = min(_FIRST_SIZE, most)
    while True:
        batch: list[Line] = []
        try:
            batch.extend(islice(lines, size))
        except Exception:
            yield batch
            raise
        yield batch
        if len(batch) < size:
            return
        size = min(2 * size, most)

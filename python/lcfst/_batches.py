"""Feeding an iterable's lines to a filter, many at a time."""

import codecs
from collections.abc import Iterator
from itertools import islice
from typing import TypeVar

from . import _errors, _native

Line = TypeVar("Line", str, bytes)

# A small first batch gives the first result soon, and reads little more than a caller who wants only that.
_FIRST_SIZE = 16
_UTF16_MARKS = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)


def selected(
    native: _native.Filter, batches: Iterator[list[Line]], wanted: bool, skips_errors: bool
) -> Iterator[list[Line]]:
    """The lines of each batch whose verdict is `wanted`. A line that fails raises only after those before it."""
    number = 0
    for batch in batches:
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


def read(lines: Iterator[Line], most: int, *, has_encoding: bool) -> Iterator[list[Line]]:
    """The lines in batches that grow. If reading fails, the lines before still come."""
    size = min(_FIRST_SIZE, most)
    while True:
        batch: list[Line] = []
        failure = None
        try:
            batch.extend(islice(lines, size))
        except Exception as error:  # noqa: BLE001
            failure = error
        # Such lines would all be rejected in silence.
        if batch and isinstance(batch[0], bytes) and (has_encoding or batch[0].startswith(_UTF16_MARKS)):
            raise _errors.FormatError(
                "lines of bytes must be UTF-8 or Latin-1; open this file as text, in its encoding"
            )
        yield batch
        if failure:
            raise failure
        if len(batch) < size:
            return
        size = min(2 * size, most)

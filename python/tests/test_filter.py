"""`filter` is lazy, and loses no line at the edge of a batch or beside an error."""

import itertools
import random

import pytest

import lcfst

CAFE = "S -> 'café' | S 'and' 'café'"


@pytest.mark.parametrize("batch_size", [1, 7, 16, 8192])
@pytest.mark.parametrize("count", [0, 1, 16, 48, 1000])
def test_it_gives_the_very_lines_that_are_accepted(batch_size, count):
    machine, chance = lcfst.compile_text(CAFE), random.Random(count)
    pieces = ["café", "café", " and café", " ", "\n", "\r\n", "\r", "\nand\ncafé", "\0", "\udce9"]
    lines = ["".join(chance.choices(pieces, k=chance.randrange(4))) for _ in range(count)]
    passed = machine.filter(lines, batch_size=batch_size)
    assert list(map(id, passed)) == [id(line) for line in lines if machine.accepts(line)]


def test_bytes_are_utf8_or_else_latin1():
    lines = ["café\n".encode(), "\ufeffcafé\r\n".encode(), "café".encode("latin-1")]
    assert list(lcfst.compile_text(CAFE).filter([b"cafe", *lines])) == lines


@pytest.mark.parametrize(("batch_size", "read"), [(1, 1), (8192, 16)])
def test_it_reads_only_what_it_needs(batch_size, read):
    numbers = itertools.count()
    passed = lcfst.compile_text(CAFE).filter(("café" for _ in numbers), batch_size=batch_size)
    assert (next(numbers), next(passed), next(numbers)) == (0, "café", 1 + read)


def test_the_lines_before_a_failing_reader_still_come():
    def lines():
        yield from ["café"] * 20
        raise EOFError

    passed = []
    with pytest.raises(EOFError):
        passed.extend(lcfst.compile_text(CAFE).filter(lines()))
    assert len(passed) == 20


def test_a_line_at_a_limit_raises_in_its_place_or_is_skipped():
    machine, passed = lcfst.compile_text("S -> '(' S ')' | '[' S ']' | 'x'", depth=5000, cache="20K"), []
    lines = ["x"] * 20 + ["( [ " * 2000 + "x" + " ] )" * 2000, "( x )", "( x"]
    with pytest.raises(lcfst.LimitError, match="line 21 "):
        passed.extend(machine.filter(lines))
    assert passed == lines[:20]
    with pytest.warns(lcfst.GrammarWarning, match="line 21 is left out"):
        assert list(machine.filter(lines, errors="skip")) == [*lines[:20], "( x )"]

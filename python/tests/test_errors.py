"""Errors are exceptions of the right class, and warnings go through `warnings`."""

import io
import logging
import pickle
import warnings
from pathlib import Path

import pytest
from conftest import needs

import lcfst
from lcfst import _native
from lcfst._errors import with_keywords

NESTED = "S -> '(' S ')' | '[' S ']' | 'x'"


def test_a_grammar_error_has_its_place_also_after_pickling():
    Path("bad.jsgf").write_text("#JSGF V1.0;\ngrammar bad;\npublic <s> = é --depth (a;\n", "utf-8")
    with pytest.raises(lcfst.GrammarError, match=r"bad.jsgf:3:24: .*\n.* é --depth \(a;") as caught:
        lcfst.compile("bad.jsgf")
    error = pickle.loads(pickle.dumps(caught.value))
    assert (type(error), error.file, error.line, error.column) == (lcfst.GrammarError, "bad.jsgf", 3, 24)


def test_a_limit_names_its_option_and_leaves_the_old_file():
    Path("m.fst").write_text("old")
    with pytest.raises(lcfst.LimitError, match=r"(?s)max_states.*save\('NAME.lcf'\).*depth=\d") as caught:
        lcfst.compile_text(NESTED, depth=20, max_states=100).save("m.fst")
    assert (caught.value.limit, Path("m.fst").read_text()) == ("max_states", "old")


def test_a_missing_file_is_the_builtin_error():
    with pytest.raises(FileNotFoundError) as caught:
        lcfst.compile("grammars/cafe.jsgf", slot={"drink": "nowhere.txt"})
    assert caught.value.filename == "nowhere.txt"


def cafe(**options):
    return lcfst.compile("grammars/cafe.jsgf", **options)


@pytest.mark.parametrize(
    ("error", "message", "work"),
    [
        (TypeError, "did you mean 'depth'", lambda: cafe(dept=2)),
        (TypeError, "compile_text", lambda: lcfst.compile("S -> 'a'")),
        (TypeError, "not one text", lambda: cafe().filter("one tea")),
        (TypeError, "str or bytes", lambda: list(cafe().filter(["one tea", None]))),
        (TypeError, "str", lambda: cafe().accepts(["one", "tea"])),
        (TypeError, "a phrase is", lambda: cafe(slot={"drink": [3]})),
        (TypeError, "no option 'depth'", lambda: cafe().decode([[0.0]], depth=2)),
        (lcfst.OptionError, "'0' for 'depth=.*from 1 up", lambda: cafe(depth=0)),
        (lcfst.OptionError, "depth.*cannot be used with.*superset", lambda: cafe(depth=2, superset=True)),
        (lcfst.OptionError, "binarize='none' needs transform='lc2'", lambda: cafe(binarize="none")),
        (lcfst.OptionError, "nearest name is drink", lambda: cafe().match("one tea", capture=["drnk"])),
        (lcfst.OptionError, "intent=True needs sentence templates", lambda: cafe().match("", intent=True)),
        (lcfst.OptionError, "negative", lambda: cafe(slot={"drink": {"tea": -1}})),
        (lcfst.OptionError, "extension", lambda: cafe().save("cafe.txt")),
        (lcfst.OptionError, "lose a file", lambda: cafe().save("grammars/cafe.jsgf", to="fst")),
        (lcfst.OptionError, "takes recognizer", lambda: cafe().save("cafe.fst", machine="tag")),
        (lcfst.OptionError, "remove-unary", lambda: lcfst.transform_text(NESTED, ["remove-unar"])),
        (lcfst.OptionError, "earley", lambda: lcfst.Parser.from_text(NESTED, algorithm="early")),
        (lcfst.GrammarError, "no sentence", lambda: lcfst.compile_text("S -> S 'a'")),
        (
            lcfst.GrammarError,
            "include=DIR adds",
            lambda: lcfst.compile_text("#JSGF V1.0; grammar g; import <a.b>; public <s> = <b>;"),
        ),
        (lcfst.OptionError, "needs sentence templates", lambda: cafe().match("", context={"area": "Hall"})),
        (lcfst.OptionError, "machine='ctc'", lambda: cafe().save("cafe.fst", tokens="grammars/vocab.json")),
        (lcfst.OptionError, "is empty", lambda: lcfst.compile("grammars/shop.fcfg", keep_features=[])),
        (lcfst.OptionError, "a key of map", lambda: lcfst.transform_text(NESTED, "homomorphism", map={"a=b": "c"})),
        (TypeError, "no order", lambda: cafe(tokens={"a", "b"})),
        (TypeError, "no open file", lambda: cafe(slot={"drink": io.StringIO("tea\t3")})),
        (TypeError, "a phrase is", lambda: cafe(slot={"drink": {"tea": "TEA"}})),
        (lcfst.FormatError, "as text", lambda: list(cafe(encoding="shift_jis").filter([b"one tea"]))),
        (lcfst.FormatError, "as text", lambda: list(cafe().filter(["one tea".encode("utf-16")]))),
        (lcfst.GrammarWarning, "does not keep typed=True", lambda: cafe(typed=True).save("cafe.lcf")),
        (lcfst.InternalError, "a bug in lcfst: a test asked for it", _native.panic),
        (lcfst.LimitError, "max_file_size", lambda: cafe(max_file_size=10)),
    ],
)
def test_a_mistake_says_what_is_wrong(error, message, work):
    with pytest.raises(error, match=message):
        work()


def test_a_damaged_machine_is_a_format_error():
    cafe().save("m.lcf")
    with pytest.raises(lcfst.OptionError, match="compiled already"):
        lcfst.load("m.lcf", depth=2)
    Path("m.lcf").write_bytes(Path("m.lcf").read_bytes()[:-3])
    with pytest.raises(lcfst.FormatError, match="m.lcf"):
        lcfst.load("m.lcf")


def test_bad_scores_are_a_format_error_and_spoil_nothing():
    numpy = needs("numpy")
    machine, scores = (
        lcfst.compile("grammars/home.cfg", tokens="grammars/vocab.json"),
        numpy.load("grammars/heard.npy")[0],
    )
    for bad in [
        scores.T,
        scores[0],
        scores[:0],
        scores[:, :0],
        scores * numpy.nan,
        [scores] * 2,
        scores.astype(int),
        "a",
    ]:
        with pytest.raises(lcfst.FormatError):
            machine.decode(bad)
    assert machine.decode(scores).accepted


def test_a_warning_points_to_the_caller_and_can_be_an_error():
    text = "S -> 'a' | Missing"
    with pytest.warns(lcfst.GrammarWarning, match="<text>:1:12: .*Missing") as caught:
        machine = lcfst.compile_text(text)
    assert [warning.filename for warning in caught] == [__file__]
    with warnings.catch_warnings(action="error"):
        assert pickle.loads(pickle.dumps(machine)).accepts("a")
        with pytest.raises(lcfst.GrammarWarning):
            lcfst.compile_text(text)
    with pytest.raises(lcfst.GrammarError):
        lcfst.compile_text(text, strict=True)


@pytest.mark.parametrize("use", [lambda m: m.accepts("x"), lambda m: m.match("x"), lambda m: m.save("m.lcf")])
def test_a_subset_that_nobody_chose_warns_when_it_is_used(use):
    machine, deep = lcfst.compile_text(NESTED), "( " * 50 + "x" + " )" * 50
    assert list(machine.filter([deep])) == [deep]
    with pytest.warns(lcfst.GrammarWarning, match="subset.*superset=True"):
        use(machine)
    use(lcfst.compile_text(NESTED, depth=4))


def test_filtering_with_a_saved_subset_warns():
    lcfst.compile_text(NESTED, depth=2).save("subset.lcf")
    lcfst.compile_text(NESTED, superset=True).save("superset.lcf")
    with pytest.warns(lcfst.GrammarWarning, match="deeply nested lines are dropped"):
        lcfst.load("subset.lcf").filter([])
    lcfst.load("superset.lcf").filter([])


def test_notes_are_logged(caplog):
    with caplog.at_level(logging.INFO, "lcfst"):
        cafe()
    assert caplog.messages == ["the machine is exact: it accepts the grammar's sentences and no others"]


@pytest.mark.parametrize(
    ("message", "rewritten"),
    [
        ("use --depth or --repeats", "use depth=... or repeats=..."),
        ("--superset --max-states 50  loses none", "superset=True max_states=50  loses none"),
        ("--include DIR adds a folder.", "include=DIR adds a folder."),
        ("--garbage '<unk>' writes", "garbage='<unk>' writes"),
        ("give --from fcfg", "give from_='fcfg'"),
        ("--slot 'a:b=FILE' fills", "slot={'a:b': FILE} fills"),
        ("`lcfst info --all` lists --strange words", "`lcfst info --all` lists --strange words"),
    ],
)
def test_flags_become_keywords(message, rewritten):
    assert with_keywords(message) == rewritten

"""Options are the command's flags, with Python's values."""

import json
import re
from pathlib import Path

import pytest
from conftest import command, needs

import lcfst

CALL = "#JSGF V1.0; grammar call; public <s> = call <name>;"


def flags_of(*commands):
    helps = (command(name, "--help") for name in commands)
    return {
        flag.replace("-", "_") for text in helps for flag in re.findall(r"^ +(?:-\w, )?--([a-z-]+)", text, re.MULTILINE)
    }


def names(options):
    return {name.rstrip("_") for name in options.__optional_keys__}


def arguments(*methods):
    return {name for method in methods for name in method.__kwdefaults__}


def test_each_flag_is_an_option_or_has_no_use_in_python():
    methods = arguments(lcfst.Machine.match, lcfst.Machine.decode, lcfst.Machine.save, lcfst.Machine.filter)
    of_a_shell = {"help", "quiet", "json", "threads", "output", "stats", "count", "table"}
    offered = names(lcfst.Options) | methods - {"batch_size", "errors"}
    assert offered == flags_of("compile", "apply", "decode", "filter", "next") - of_a_shell
    assert names(lcfst.TransformOptions) == flags_of("transform") - of_a_shell - {"steps"}


def test_a_list_is_like_its_file():
    Path("names.txt").write_text("Kim\t3\nSandy Lee\n")
    lists = [
        Path("names.txt"),
        [("Kim", 3), "Sandy Lee"],
        {"Kim": 3, "Sandy Lee": 1},
        iter([["Kim", 3.0], "Sandy Lee"]),
    ]
    costs = [lcfst.compile_text(CALL, slot={"name": names}).match("call Sandy Lee").cost for names in lists]
    assert costs == [pytest.approx(1.386294)] * 4


def test_a_phrase_is_never_syntax():
    phrases = ["- a", "# b", "/2/ c", "d\t3", "e\nf", "<g> | h", "S -> 'i'"]
    for phrase in phrases:
        assert lcfst.compile_text(CALL, slot={"name": [phrase]}).accepts(f"call {phrase}")


def test_templates_take_values_with_context():
    names = [{"in": "Lava Lamp", "out": {"id": 7}, "context": {"domain": "light"}}]
    match = lcfst.compile("grammars/home", slot={"name": names}).match("Dim the lava lamp to 40%!")
    assert (match.intent, match.slots) == ("Dim", {"name": {"id": 7}, "brightness": 40})


def test_lists_of_names_folders_and_sentences():
    Path("lib").mkdir()
    Path("lib/who.gram").write_text("#JSGF V1.0; grammar who; public <name> = kim;")
    text = "#JSGF V1.0; grammar g; import <who.name>; public <s> = <name>;"
    assert lcfst.compile_text(text, include=[Path("grammars"), "lib"]).accepts("kim")
    agreement = "S -> A[N=?n] B[N=?n]\nA[N=1] -> 'a'\nA[N=2] -> 'c'\nB[N=2] -> 'b'"
    assert lcfst.compile_text(agreement, from_="fcfg", drop_features=["N"]).accepts("a b")
    assert not lcfst.compile_text(agreement, from_="fcfg").accepts("a b")

    sentences = Path("grammars/english.txt").read_text().splitlines()
    for name, corpus in [("list.fst", sentences), ("file.fst", "grammars/english.txt")]:
        lcfst.compile("grammars/english.cfg", superset=True, max_states=1e2, corpus=corpus).save(name)
    assert Path("list.fst").read_bytes() == Path("file.fst").read_bytes()


def test_tokens_may_be_a_dict_or_a_list_and_scores_any_array():
    numpy = needs("numpy")
    ids, scores = json.loads(Path("grammars/vocab.json").read_text()), numpy.load("grammars/heard.npy")[0].astype("f4")
    machine = lcfst.compile("grammars/home.cfg", tokens=ids)
    expected = lcfst.compile("grammars/home.cfg").decode(scores, tokens="grammars/vocab.json")
    assert expected.sentence == "turn on the lights in the kitchen please"
    assert machine.decode(scores, tokens=sorted(ids, key=ids.get)) == expected
    every_other = numpy.repeat(scores, 2, axis=0)[::2]
    for array in [scores[None], numpy.asfortranarray(scores), every_other, scores.astype(">f4"), scores.tolist()]:
        assert machine.decode(array) == expected


def test_scores_are_not_copied():
    numpy, tracemalloc = needs("numpy"), needs("tracemalloc")
    machine = lcfst.compile("grammars/home.cfg", tokens="grammars/vocab.json")
    scores = numpy.load("grammars/heard.npy")[0].astype("f8")
    scores = numpy.concatenate([scores, numpy.repeat(scores[-1:], 2000, axis=0)])
    scores.flags.writeable = False
    machine.decode(scores[:10])
    tracemalloc.start()
    assert machine.decode(scores)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < scores.nbytes / 4


def test_an_option_of_save_is_for_that_file_alone():
    machine = lcfst.compile_text("S -> 'a' | 'b'")
    for table in ["<eps> 0\na 1\nb 2\n", "<eps> 0\na 8\nb 9\n"]:
        Path("words.txt").write_text(table)
        machine.save("m.att", symbols="words.txt")
        assert table.split()[-1] in Path("m.att").read_text().split()
    machine.save("m.att")
    assert "b" in Path("m.att").read_text().split()


def test_save_replaces_one_slot_and_reads_its_file_anew():
    Path("a.txt").write_text("old")
    machine = lcfst.compile_text("S -> A B", slot={"A": "a.txt", "B": ["b"]})
    Path("a.txt").write_text("new")
    machine.save("changed.lcf", slot={"A": "a.txt"})
    machine.save("same.lcf")
    assert lcfst.load("changed.lcf").accepts("new b") and lcfst.load("same.lcf").accepts("old b")

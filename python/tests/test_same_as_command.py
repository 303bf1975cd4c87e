"""Each method gives what the command prints."""

import dataclasses
import math
from pathlib import Path

import pytest
from conftest import command, corpus, json_lines, needs

import lcfst

pytestmark = pytest.mark.filterwarnings("ignore:the machine is a subset")

GRAMMARS = [
    ("cafe.jsgf", {}),
    ("trips.jsgf", {"typed": True}),
    ("trips.jsgf", {"unspaced": True}),
    ("pizza.grxml", {"ignore_case": True}),
    ("phone.jsgf", {"weights": "uniform"}),
    ("cafe.jsgf", {"slot": {"drink": "grammars/contacts.txt"}}),
    ("shop.fcfg", {}),
    ("english.cfg", {}),
    ("english.cfg", {"depth": 1, "binarize": "left"}),
    ("english.cfg", {"superset": True, "keep": 1}),
    ("arithmetic.pcfg", {"repeats": 1, "semiring": "log"}),
    ("echo.pda", {}),
    ("story.lcfg", {}),
]
each_grammar = pytest.mark.parametrize(("name", "options"), GRAMMARS, ids=str)
with_templates = pytest.mark.parametrize(("name", "options"), [*GRAMMARS, ("home", {})], ids=str)


def lines_for(path, options):
    """Sentences of the grammar, deep ones too, and lines that are cut short, shuffled or odd."""
    reading = {name: options[name] for name in options.keys() & {"slot"}}
    good = command("generate", path, "-n20", seed=1, max_words=25, **reading).splitlines()
    bad = [" ".join(edit(line.split())) for line in good for edit in (reversed, lambda words: words[:-1])]
    return [*good, *bad, *(line.title() + "!" for line in good), "", " ", "\ufeff" + good[0], "zürich\tö"]


def present(fields):
    """The command leaves out what does not apply, where an object has `None` or nothing."""
    if isinstance(fields, list):
        return [present(item) for item in fields]
    if not isinstance(fields, dict):
        return fields
    return {name: present(value) for name, value in fields.items() if value not in (None, [], {})}


def assert_same_matches(machine, lines, printed, **asked):
    assert any(answer["accepted"] for answer in printed)
    for line, answer in zip(lines, printed, strict=True):
        match = machine.match(line, **asked)
        expected = present(answer) if answer.pop("accepted") else None
        assert (match and present(dataclasses.asdict(match))) == expected


@with_templates
def test_accepts(name, options):
    path = f"grammars/{name}"
    machine, lines = lcfst.compile(path, **options), lines_for(path, options)
    verdicts = [line.startswith("accept") for line in command("apply", path, lines=lines, **options).splitlines()]
    assert [machine.accepts(line) for line in lines] == verdicts
    assert set(verdicts) == {True, False}


@with_templates
@pytest.mark.parametrize("how", [{}, {"exact": True}, {"invert_match": True}], ids=str)
def test_filter(name, options, how):
    path = f"grammars/{name}"
    lines = lines_for(path, options)
    printed = command("filter", path, lines=lines, **options, **how)
    assert list(lcfst.compile(path, **options).filter(lines, **how)) == printed.splitlines() != []


@with_templates
def test_next_words(name, options):
    path = f"grammars/{name}"
    machine, lines = lcfst.compile(path, **options), lines_for(path, options)
    printed = [answer["next"] for answer in json_lines("next", path, lines=lines, **options)]
    assert [machine.next_words(line) for line in lines] == printed
    assert any(printed)


@each_grammar
def test_match(name, options):
    path = f"grammars/{name}"
    lines = lines_for(path, options)
    printed = json_lines("apply", path, lines=lines, tags=True, spans=True, **options)
    assert_same_matches(lcfst.compile(path, **options), lines, printed)


@pytest.mark.parametrize(
    ("name", "asked"),
    [
        ("trips.jsgf", {"capture": "city,trip"}),
        ("trips.jsgf", {"max_edits": 1}),
        ("english.cfg", {"brackets": True}),
        ("home", {"intent": True}),
        ("home", {"intent": True, "context": {"area": "Hall"}}),
    ],
    ids=str,
)
def test_match_with_more(name, asked):
    path = f"grammars/{name}"
    lines = [*lines_for(path, {}), "lights on"]
    printed = json_lines("apply", path, lines=lines, tags=True, spans=True, **asked)
    assert_same_matches(lcfst.compile(path), lines, printed, **asked)


@pytest.mark.parametrize(
    ("name", "kind", "given"),
    [
        ("m.lcf", "recognizer", {"tags": True, "spans": True}),
        ("m.fst", "tags", {"tags": True}),
        ("m.fst", "recognizer", {}),
    ],
)
def test_a_loaded_machine_gives_all_that_it_has(name, kind, given):
    command("compile", "grammars/trips.jsgf", output=name, machine=kind)
    lines = lines_for("grammars/trips.jsgf", {})
    assert_same_matches(lcfst.load(name), lines, json_lines("apply", name, lines=lines, **given))


@pytest.mark.parametrize(
    ("name", "asked"),
    [
        ("home.cfg", {}),
        ("home.cfg", {"nbest": 3, "beam": 60, "max_active": 500}),
        ("home.cfg", {"min_confidence": 1.0}),
        ("home", {"intent": True, "context": {"area": "Hall"}}),
        ("phone.jsgf", {"capture": "contact", "letter_case": "any"}),
    ],
    ids=str,
)
@pytest.mark.parametrize("dtype", ["float16", "float32", "float64"])
def test_decode(name, asked, dtype):
    numpy, path = needs("numpy"), f"grammars/{name}"
    scores = numpy.load("grammars/heard.npy").astype(dtype)
    numpy.save("scores.npy", scores)
    asked = {**asked, "tokens": "grammars/vocab.json"}
    [printed] = json_lines("decode", path, "scores.npy", tags=True, spans=True, **asked)
    del printed["file"]
    assert present(dataclasses.asdict(lcfst.compile(path).decode(scores, **asked))) == present(printed)


@pytest.mark.parametrize(
    ("name", "file", "asked"),
    [
        *(("phone.jsgf", f"m.{extension}", {}) for extension in ["lcf", "fst", "att", "fsg", "dot"]),
        ("english.cfg", "m.fst", {"depth": 2}),
        ("home", "m.lcf", {}),
        ("home.cfg", "m.arpa", {"ngram": 2, "unseen": 0.1}),
        ("home.cfg", "m.fst", {"machine": "ctc", "tokens": "grammars/vocab.json", "write_symbols": "out/words.txt"}),
        ("cafe.jsgf", "m.txt", {"to": "att", "machine": "tags", "write_tag_symbols": "out/tags.txt"}),
        ("cafe.jsgf", "m.fst", {"machine": "oracle"}),
        ("english.cfg", "parts", {"components": True}),
    ],
    ids=str,
)
def test_save(name, file, asked):
    def written_by(write):
        Path("out").mkdir()
        write()
        files = {path: path.read_bytes() for path in Path("out").rglob("*") if path.is_file()}
        Path("out").rename(f"out{len(list(Path().iterdir()))}")
        return files

    expected = written_by(lambda: command("compile", f"grammars/{name}", output=f"out/{file}", **asked))
    assert written_by(lambda: lcfst.compile(f"grammars/{name}").save(f"out/{file}", **asked)) == expected != {}


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("arithmetic.pcfg", {}),
        ("english.cfg", {"algorithm": "cky"}),
        ("shop.fcfg", {"features": True}),
        ("trips.jsgf", {"typed": True}),
        ("echo.pda", {}),
    ],
    ids=str,
)
def test_parser(name, options):
    path = f"grammars/{name}"
    parser, lines = lcfst.Parser(path, **options), lines_for(path, options)
    for line, printed in zip(lines, json_lines("parse", path, lines=lines, **options), strict=True):
        tree = parser.best(line)
        assert (tree and (str(tree), tree.cost)) == ((printed["tree"], printed["cost"]) if printed["parsed"] else None)
    printed = json_lines("parse", path, lines=lines, all=3, **options)
    assert [list(map(str, parser.trees(line, 3))) for line in lines] == [
        [t["tree"] for t in p["trees"]] for p in printed
    ]
    options.pop("features", None)
    printed = json_lines("parse", path, lines=lines, count=True, **options)
    assert [parser.count(line) for line in lines] == [answer["count"] for answer in printed]
    printed = [answer["cost"] for answer in json_lines("parse", path, lines=lines, sum=True, **options)]
    assert [parser.total_cost(line) for line in lines] == [math.inf if cost is None else cost for cost in printed]


@pytest.mark.parametrize(
    ("name", "steps", "options"),
    [
        ("english.cfg", ["remove-left-recursion"], {}),
        ("arithmetic.pcfg", ["binarize-left", "cnf"], {"raw_weights": True}),
        ("cafe.jsgf", [], {"to": "grxml", "language": "en-GB"}),
        ("cafe.jsgf", ["homomorphism"], {"map": {"tea": "green tea", "one": ""}}),
        ("dates.cfg", ["union"], {"with_": "grammars/cheese.cfg"}),
    ],
    ids=str,
)
def test_transform(name, steps, options):
    path = Path("grammars", name)
    printed = command("transform", path, *(f"--steps={step}" for step in steps), **options)
    assert lcfst.transform(path, steps, **options) == printed != ""
    assert lcfst.transform_text(path.read_text("utf-8"), steps, **options) == printed


@pytest.mark.filterwarnings("ignore::lcfst.GrammarWarning")
def test_commandtalk():
    grammar = corpus("nltk/large/commandtalk.cfg")
    text = corpus("nltk/large/commandtalk_sentences.txt").read_text("latin-1")
    entries = [entry for line in text.splitlines() if (entry := line.partition(" : "))[0].isdigit()]
    grammatical = [sentence for trees, _, sentence in entries if int(trees)]
    assert list(lcfst.compile(grammar).filter(sentence for _, _, sentence in entries)) == grammatical
    assert (len(entries), len(grammatical)) == (162, 150)

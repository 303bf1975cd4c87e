"""Threads, pickles, Dask and Ctrl-C."""

import multiprocessing
import os
import pickle
import shutil
import signal
import subprocess
import sys
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import pytest
from conftest import PROJECT, command, needs, skip

import lcfst


def english_lines(count):
    lines = command("generate", "grammars/english.cfg", f"-n{count}", seed=2, max_words=30).splitlines()
    return [line if number % 3 else line[:-2] for number, line in enumerate(lines)]


def test_a_pickle_works_in_a_process_that_lacks_the_files():
    Path("grammars/order.gram").write_text("#JSGF V1.0; grammar order; import <cafe.*>; public <s> = <order> <who>;")
    Path("grammars/drinks.txt").write_text("cocoa\n")
    order = lcfst.compile(
        "grammars/order.gram", slot={"drink": "grammars/drinks.txt", "who": iter(["now"])}, typed=True
    )
    home, parser = lcfst.compile("grammars/home"), lcfst.Parser("grammars/english.cfg", algorithm="cky")
    calls = [(order.match, "One cocoa, now!"), (home.match, "Lock the front door!"), (parser.best, "the dog sleeps")]
    shutil.rmtree("grammars")
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        for method, text in calls:
            assert pool.submit(method, text).result() == method(text) is not None


def test_a_pickle_has_the_tokens_and_the_grammar_as_they_were():
    scores = needs("numpy").load("grammars/heard.npy")
    machine = lcfst.compile("grammars/home.cfg", tokens="grammars/vocab.json")
    Path("grammars/vocab.json").unlink()
    Path("grammars/home.cfg").write_text("S -> 'other'")
    assert pickle.loads(pickle.dumps(machine)).decode(scores).sentence == "turn on the lights in the kitchen please"


def test_threads_get_the_answers_of_one():
    lines = english_lines(300)

    def answers(machine):
        return list(machine.filter(lines)), [(machine.match(it), machine.next_words(it)) for it in lines]

    expected, shared = (
        answers(lcfst.compile("grammars/english.cfg", depth=3)),
        lcfst.compile("grammars/english.cfg", depth=3),
    )
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(answers, [shared] * 8)) == [expected] * 8


DENSE = "S -> S S | S S S | 'a' S 'a' | 'a'"
LONG_WORK = {
    "count": lambda: lcfst.Parser.from_text(DENSE, max_edges="1G").count("a " * 2000),
    "best": lambda: lcfst.Parser.from_text(DENSE, max_chart_words="1M").best("a " * 20000),
    "filter": lambda: list(lcfst.compile_text(DENSE, repeats=9, cache="4G").filter(["a " * 20000])),
    "save": lambda: lcfst.compile_text(
        "S -> '(' S ')' | '[' S ']' | 'x'", depth=11, max_states="1G", max_arcs="1G"
    ).save("m.fst"),
}


@pytest.mark.parametrize("work", LONG_WORK)
def test_long_work_lets_other_threads_run_and_stops_on_ctrl_c(work):
    """The work would take minutes. Only another thread sends the signal, and it needs the GIL for that."""
    if os.name != "posix":
        skip("POSIX signals")
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT))
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            LONG_WORK[work]()
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, before)
    assert os.listdir() == ["grammars"]


def test_the_example_filters_files_on_two_dask_workers():
    needs("distributed")
    lines, files = english_lines(400), [Path(folder, "part.txt") for folder in "abcd"]
    for number, file in enumerate(files):
        file.parent.mkdir()
        file.write_text("".join(f"{line}\n" for line in lines[number::4]))
    example = [sys.executable, PROJECT / "examples/filter_on_dask.py", "grammars/english.cfg", "out"]
    done = subprocess.run([*example, *files, "missing.txt", "--workers=2"], capture_output=True, text=True, check=False)

    expected = [command("filter", "grammars/english.cfg", file) for file in files]
    assert [path.read_text() for path in sorted(Path("out").iterdir())] == expected, done.stderr
    assert done.stdout.splitlines() == [f"{len(text.splitlines())}\t{file}" for text, file in zip(expected, files)]
    assert done.returncode == 1 and "error: missing.txt: " in done.stderr

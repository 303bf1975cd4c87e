"""Times the package on CommandTalk, beside `str.split` and NLTK, on two threads and on two Dask workers.

Usage: LCFST_CORPORA=FOLDER python python/benches/speed.py
It needs a release build of the package, Dask and NLTK. Rivals take turns, so that noise falls on all alike.
"""

import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import nltk
from distributed import Client, LocalCluster

import lcfst

sys.path.append(str(Path(__file__).parents[2] / "examples"))
from filter_on_dask import filter_corpus

RUNS = 7
LINES = 1_000_000


def medians(*rivals: Callable[[], object], runs: int = RUNS) -> list[float]:
    """The seconds of each rival, after one run to warm it."""
    times: list[list[float]] = [[] for _ in rivals]
    for _ in range(1 + runs):
        for own, rival in zip(times, rivals):
            start = time.perf_counter()
            rival()
            own.append(time.perf_counter() - start)
    return [statistics.median(own[1:]) for own in times]


def split_each(lines: list[str]) -> None:
    for line in lines:
        line.split()


def filter_each(machine: lcfst.Machine, lines: list[str]) -> None:
    for _ in machine.filter(lines):
        pass


def accept_each(machine: lcfst.Machine, lines: list[str]) -> None:
    for line in lines:
        machine.accepts(line)


def drawn_from(sentences: list[str]) -> list[str]:
    """Each line is an object of its own, as it would be from a file."""
    return "\n".join(random.Random(1).choices(sentences, k=LINES)).split("\n")


def generated(grammar: Path, count: int) -> list[str]:
    command = ["generate", "-q", str(grammar), f"-n{count}", "--seed=1", "--min-words=6", "--max-words=25"]
    return subprocess.check_output([sys.executable, "-m", "lcfst", *command], text=True).splitlines()


def report_one_thread(name: str, machine: lcfst.Machine, lines: list[str]) -> None:
    times = medians(lambda: split_each(lines), lambda: filter_each(machine, lines), lambda: accept_each(machine, lines))
    split, filtered, accepted = (1e9 * seconds / len(lines) for seconds in times)
    print(f"{name}, {sum(len(line.split()) for line in lines) / len(lines):.1f} words a line:")
    print(
        f"  str.split {split:.0f} ns, filter {filtered:.0f} ns ({filtered / split:.2f} times), accepts {accepted:.0f} ns"
    )


def report_threads(machine: lcfst.Machine, lines: list[str]) -> None:
    with ThreadPoolExecutor(1) as one, ThreadPoolExecutor(2) as two:

        def on(pool: ThreadPoolExecutor) -> Callable[[], object]:
            return lambda: deque(pool.map(filter_each, [machine] * 2, [lines] * 2))

        alone, together = medians(on(one), on(two))
    print(f"  two threads: {alone / together:.2f} times one")


def report_dask(machine: lcfst.Machine, lines: list[str]) -> None:
    def cluster(workers: int) -> LocalCluster:
        return LocalCluster(n_workers=workers, threads_per_worker=1, dashboard_address=None, scheduler_port=0)

    def check_counts(counts: list[int | BaseException]) -> None:
        assert counts == [len(lines) // 4] * len(counts), counts

    with tempfile.TemporaryDirectory() as name, cluster(1) as one, cluster(2) as two:
        files = [Path(name, f"{number}.txt") for number in range(16)]
        for number, file in enumerate(files):
            file.write_text("\n".join(lines[number % 4 :: 4]))
        with Client(one) as first, Client(two) as second:

            def on(client: Client) -> Callable[[], object]:
                client.upload_file(sys.modules["filter_on_dask"].__file__)
                return lambda: check_counts(filter_corpus(client, machine, files, Path(name, "out")))

            alone, together = medians(on(first), on(second), runs=5)
    print(
        f"  two Dask workers: {alone / together:.2f} times one, which takes {alone:.1f} s for {4 * len(lines):,} lines"
    )


def report_parsing(grammar: Path, sentences: list[str]) -> None:
    """The peer is the fastest of four of NLTK's chart parsers on this grammar. Neither's time has the reading of the grammar."""
    ours, theirs = (
        lcfst.Parser(grammar),
        nltk.IncrementalLeftCornerChartParser(nltk.CFG.fromstring(grammar.read_text("latin-1"))),
    )
    grammatical = [sentence for sentence in sentences if ours.count(sentence)]
    own, peers = medians(
        lambda: [ours.best(sentence) for sentence in grammatical],
        lambda: [next(theirs.parse(sentence.split())) for sentence in grammatical],
        runs=3,
    )
    print(f"A tree for each of {len(grammatical)} test sentences: {own:.3f} s, {peers / own:.0f} times as fast as NLTK")


def main() -> None:
    folder = Path(os.environ["LCFST_CORPORA"], "nltk/large")
    grammar = folder / "commandtalk.cfg"
    machine = lcfst.compile(grammar)
    entries = (line.partition(":") for line in (folder / "commandtalk_sentences.txt").read_text("latin-1").splitlines())
    tests = [sentence.strip() for trees, _, sentence in entries if trees.strip().isdigit()]

    for name, sentences in [("Test sentences", tests), ("2,000 generated sentences", generated(grammar, 2000))]:
        lines = drawn_from(sentences)
        report_one_thread(name, machine, lines)
        report_threads(machine, lines)
    report_dask(machine, lines)
    report_parsing(grammar, tests)

    new = generated(grammar, 200_000)
    split, filtered = medians(lambda: split_each(new), lambda: filter_each(lcfst.compile(grammar), new), runs=3)
    print(f"200,000 different sentences, with compiling: filter {1e6 * filtered / len(new):.1f} µs a line,", end=" ")
    print(f"{filtered / split:.0f} times str.split")


if __name__ == "__main__":
    main()

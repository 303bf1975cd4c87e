"""Filters a corpus of many files on Dask, with one task for each file.

Usage: filter_on_dask.py GRAMMAR OUT_FOLDER FILE... [--workers N | --scheduler ADDRESS]
Writes the lines that pass to a file in OUT_FOLDER for each FILE, and prints their numbers.
Needs: pip install "dask[distributed]"
"""

import argparse
import sys
from pathlib import Path

import lcfst
from distributed import Client, LocalCluster


def filter_file(
    machine: lcfst.Machine, source: Path, target: Path, encoding: str
) -> int:
    """Runs on a worker, and gives the number of lines that passed."""
    # Dask runs a task again if its worker dies, so a target must be whole or absent.
    partial = target.with_name(f".{target.name}.partial")
    count = 0
    try:
        with (
            source.open(encoding=encoding, newline="") as lines,
            partial.open("w", encoding="utf-8", newline="") as out,
        ):
            for count, line in enumerate(machine.filter(lines), 1):
                out.write(line)
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)
    return count


def filter_corpus(
    client: Client,
    machine: lcfst.Machine,
    files: list[Path],
    folder: Path,
    encoding: str = "utf-8",
) -> list[int | BaseException]:
    """For each file, the number of lines that passed, or else why it failed."""
    folder.mkdir(parents=True, exist_ok=True)
    # Each worker gets the machine once, and keeps the states that it learns from file to file.
    shared = client.scatter(machine, broadcast=True)
    tasks = [
        # The number keeps apart files that have one name in different folders.
        client.submit(
            filter_file,
            shared,
            file.absolute(),
            folder.absolute() / f"{number:05}-{file.name}",
            encoding,
            pure=False,
        )
        for number, file in enumerate(files)
    ]
    return [task.exception() or task.result() for task in tasks]


def main() -> int:
    parser = argparse.ArgumentParser(description="Filters many files on Dask.")
    parser.add_argument("grammar", type=Path)
    parser.add_argument("out_folder", type=Path)
    parser.add_argument("files", type=Path, nargs="+")
    parser.add_argument("--encoding", default="utf-8", help="that of the files")
    where = parser.add_mutually_exclusive_group()
    where.add_argument(
        "--workers", type=int, help="local processes; by default one for each core"
    )
    where.add_argument("--scheduler", help="the address of a cluster's scheduler")
    args = parser.parse_args()

    try:
        machine = lcfst.compile(args.grammar)
    except (lcfst.Error, OSError) as error:
        sys.exit(f"error: {error}")
    cluster = args.scheduler or LocalCluster(
        n_workers=args.workers, threads_per_worker=1, dashboard_address=None
    )
    with Client(cluster) as client:
        results = filter_corpus(
            client, machine, args.files, args.out_folder, args.encoding
        )
    if isinstance(cluster, LocalCluster):
        cluster.close()

    for file, result in zip(args.files, results):
        if isinstance(result, int):
            print(f"{result}\t{file}")
        else:
            print(f"error: {file}: {result}", file=sys.stderr)
    return 0 if all(isinstance(result, int) for result in results) else 1


if __name__ == "__main__":
    sys.exit(main())

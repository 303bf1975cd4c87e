"""Each test runs in a folder of its own, beside a copy of `grammars/`."""

import importlib
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

PROJECT = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def beside_grammars(tmp_path, monkeypatch):
    shutil.copytree(PROJECT / "grammars", tmp_path / "grammars")
    monkeypatch.chdir(tmp_path)


def skip(missing):
    assert "LCFST_REQUIRE_ALL" not in os.environ, f"{missing} is missing"
    pytest.skip(f"it needs {missing}")


def needs(module):
    try:
        return importlib.import_module(module)
    except ImportError:
        skip(module)


def corpus(name):
    if "LCFST_CORPORA" not in os.environ:
        skip("LCFST_CORPORA")
    return Path(os.environ["LCFST_CORPORA"], name)


def as_flags(options):
    """The command's flags for options that are switches, single values or dicts."""
    for name, value in options.items():
        flag = "--" + name.rstrip("_").replace("_", "-")
        if isinstance(value, dict):
            yield from (f"{flag}={key}={item}" for key, item in value.items())
        else:
            yield flag if value is True else f"{flag}={value}"


def command(*arguments, lines=(), **options):
    """What the command prints. `cargo test` names Cargo's build of it, and otherwise it is the package's own."""
    program = [os.environ["LCFST_COMMAND"]] if "LCFST_COMMAND" in os.environ else [sys.executable, "-m", "lcfst"]
    text = "".join(f"{line}\n" for line in lines).encode()
    done = subprocess.run([*program, *arguments, *as_flags(options)], input=text, capture_output=True, check=False)
    assert done.returncode in (0, 1), done.stderr.decode()
    return done.stdout.decode()


def json_lines(*arguments, **options):
    return [json.loads(line) for line in command(*arguments, json=True, **options).splitlines()]

"""What is installed: the command, the types, the descriptions and the pictures. And the manual's Python."""

import doctest
import importlib.metadata
import inspect
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import PROJECT, command, needs, skip

import lcfst

PAGES = [PROJECT / "README.md", PROJECT / "python/README.md", *sorted(PROJECT.glob("docs/*.md"))]


def test_it_installs_the_command():
    [entry] = importlib.metadata.distribution("lcfst").entry_points
    assert (entry.group, entry.name, entry.load()) == ("console_scripts", "lcfst", needs("lcfst.__main__").main)

    def run(*arguments):
        done = subprocess.run([sys.executable, "-m", "lcfst", *arguments], input=b"", capture_output=True, check=False)
        return done.returncode, done.stdout.decode()

    assert run("--version") == (0, f"lcfst {lcfst.__version__}\n")
    for arguments in [("--help",), ("apply", "grammars/cafe.jsgf", "grammars/cafe.txt")]:
        assert run(*arguments) == (0, command(*arguments))
    limited = run("info", "grammars/cafe.jsgf", "--max-file-size=1")
    assert [run("filter", "grammars/cafe.jsgf")[0], run("nonsense")[0], limited[0]] == [1, 2, 3]


def test_the_types_are_those_of_the_code():
    needs("mypy")
    assert Path(lcfst.__file__).with_name("py.typed").exists()
    done = subprocess.run([sys.executable, "-m", "mypy.stubtest", "lcfst"], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr


def test_all_that_is_public_is_described():
    public = [getattr(lcfst, name) for name in lcfst.__all__ if name != "__version__"]
    methods = [
        method for it in public for name, method in vars(it).items() if name[0] != "_" and inspect.isfunction(method)
    ]
    assert len(methods) > 10 and all(it.__doc__ for it in public + methods)
    assert doctest.testmod(lcfst) == (0, 4)


def test_a_small_machine_has_a_picture():
    if not shutil.which("dot"):
        skip("Graphviz")
    picture = lcfst.compile("grammars/cafe.jsgf")._repr_svg_()
    assert picture.count('class="edge"') == 5 and ">black<" in picture
    for large in [{"depth": 50}, {"superset": True}]:
        assert lcfst.compile("grammars/english.cfg", **large)._repr_svg_() is None


def test_without_graphviz_a_notebook_says_so(monkeypatch):
    monkeypatch.setenv("PATH", "")
    machine = lcfst.compile("grammars/cafe.jsgf")
    assert machine._repr_svg_() is None and "Install Graphviz" in machine._repr_html_()


def python_blocks(page):
    blocks = (block.split("\n", 1) for block in page.read_text("utf-8").split("```")[1::2])
    return [it for it in blocks if it[0] in ("python", "pycon") and not it[1].startswith("# Not run by the tests: ")]


@pytest.mark.parametrize("page", list(filter(python_blocks, PAGES)), ids=lambda page: str(page.relative_to(PROJECT)))
def test_the_manual_runs_and_prints_what_it_shows(page):
    names = {}
    for language, block in python_blocks(page):
        for module in ("numpy", "nltk", "dask"):
            if module in block:
                needs(module)
        if language == "python":
            exec(block, names)  # noqa: S102
        else:
            test = doctest.DocTestParser().get_doctest(block, names, page.name, None, 0)
            assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test, clear_globs=False).failed == 0
            names = test.globs

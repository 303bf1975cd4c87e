"""Compiles context-free grammars into finite-state machines, and applies them to text and speech.

>>> import lcfst
>>> cafe = lcfst.compile_text("Order -> Drink | Order 'and' Drink \\n Drink -> 'tea' | 'coffee'")
>>> cafe.accepts("tea and coffee")
True
>>> list(cafe.filter(["tea", "and tea", "coffee and tea"]))
['tea', 'coffee and tea']

`compile`, `compile_text` and `load` give a `Machine`. A `Parser` finds trees, and `transform` rewrites a grammar.
"""

from ._errors import Error, FormatError, GrammarError, GrammarWarning, InternalError, LimitError, OptionError
from ._machine import Machine, compile, compile_text, load
from ._native import VERSION as __version__
from ._options import ModelOptions, Options, TransformOptions
from ._parser import Parser
from ._results import Capture, Heard, HeardWord, Match, Span, Transcript
from ._transform import steps, transform, transform_text
from ._tree import Tree

__all__ = [
    "Capture",
    "Error",
    "FormatError",
    "GrammarError",
    "GrammarWarning",
    "Heard",
    "HeardWord",
    "InternalError",
    "LimitError",
    "Machine",
    "Match",
    "ModelOptions",
    "OptionError",
    "Options",
    "Parser",
    "Span",
    "Transcript",
    "TransformOptions",
    "Tree",
    "__version__",
    "compile",
    "compile_text",
    "load",
    "steps",
    "transform",
    "transform_text",
]

# Pickles and tracebacks are to name the public module, since the private ones may change.
for _name in __all__:
    if isinstance(globals()[_name], type):
        globals()[_name].__module__ = __name__

"""Exceptions, warnings and notes. The native module makes them through `exception`, `warn` and `note`."""

import logging
import re
import sys
import warnings
from types import FrameType

from . import _native


class Error(Exception):
    """The base of lcfst's exceptions. A file that cannot be read or written raises `OSError` instead.

    `file`, `line` and `column` say where the trouble is, as far as that is known. Lines and columns count from 1.
    """

    file: str | None = None
    line: int | None = None
    column: int | None = None


class GrammarError(Error, ValueError):
    """A grammar, or a file that goes with it, has a mistake. The message has all mistakes, and the place is the first's."""


class FormatError(Error, ValueError):
    """A file or an array is damaged, or is not of the kind that was expected."""


class OptionError(Error, ValueError):
    """An option has a bad value, or does not suit the input or the other options."""


class LimitError(Error):
    """The work would pass a limit. `limit` is the option that raises it, such as `"max_states"`."""

    limit: str | None = None


class InternalError(Error):
    """A bug in lcfst."""


class GrammarWarning(UserWarning):
    """Something about a grammar or its machine is probably not what was meant."""


def exception(
    name: str, message: str, file: str | None, line: int | None, column: int | None, limit: str | None
) -> Error:
    """An exception of the class with this name. `limit` is a flag."""
    error: Error = globals()[name](with_keywords(message))
    error.file, error.line, error.column = file, line, column
    if isinstance(error, LimitError) and limit:
        error.limit = keyword(limit)
    return error


def warn(message: str) -> None:
    """Warns at the line that has called this package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(with_keywords(message), GrammarWarning, stacklevel=level)


def note(message: str) -> None:
    """Logs what the command would print as a note."""
    logger = logging.getLogger("lcfst")
    if logger.isEnabledFor(logging.INFO):
        logger.info(with_keywords(message))


def keyword(flag: str) -> str:
    """Python's name for a flag: `max_states` for `--max-states`."""
    name = flag.removeprefix("--").replace("-", "_")
    return f"{name}_" if name in ("from", "with") else name


def _choices_by_flag() -> dict[str, list[str] | None]:
    """A flag has `None` if no command gives it a value."""
    flags: dict[str, list[str] | None] = {}
    for name, choices in _native.flags():
        known = flags.setdefault(f"--{name}", None)
        if choices is not None:
            flags[f"--{name}"] = (known or []) + choices
    return flags


# A whole command and the excerpt of a file, with its caret, are matched first, so that they stay as they are.
_FLAG = re.compile(
    r"""`(?:lcfst|compile|parse)\ [^`]*` | ^\ {4}.*\n\ +\^$
      | (?<![\w-]) (?P<flag>--[a-z][a-z-]*)
        (?: \ (?!--) (?P<value> '[^'\s]+' | <[A-Z,.]+> | [^\s,;:`']*[^\s,;:`'.] ) )?""",
    re.VERBOSE | re.MULTILINE,
)


def with_keywords(message: str) -> str:
    """A message of the command, with its flags written as Python's options: `depth=3` for `--depth 3`."""
    flags = _choices_by_flag() if "--" in message else {}

    def rewritten(found: re.Match[str]) -> str:
        flag, value = found["flag"], found["value"] or ""
        if flag not in flags:
            return found[0]
        name, choices = keyword(flag), flags[flag]
        if choices is not None:
            if slot := re.fullmatch("'?(.+)=FILE'?", value):
                return f"{name}={{{slot[1]!r}: FILE}}"
            if value in [*choices, "auto"] or value.endswith(".txt"):
                return f"{name}={value!r}"
            if value.isdigit() or value.startswith("'") or value in ("DIR", "FILE"):
                return f"{name}={value}"
        # What follows the flag is no value. It is the rest of the sentence, or the placeholder of a usage message.
        rest = f" {value}" if value and not value.startswith("<") else ""
        return f"{name}={'True' if choices is None else '...'}{rest}"

    return _FLAG.sub(rewritten, message).replace("-o NAME.lcf", "save('NAME.lcf')")

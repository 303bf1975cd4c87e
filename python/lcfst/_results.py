"""What a machine says of a sentence or an utterance. The fields are those of the command's JSON."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any


@dataclass(slots=True)
class Span:
    """A tag and the words that it belongs to. `text` is `sentence[start:end]`."""

    tag: str
    start: int
    end: int
    text: str


@dataclass(slots=True)
class Capture:
    """One use of a rule, with its words and the tags inside it. `text` is `sentence[start:end]`."""

    rule: str
    start: int
    end: int
    text: str
    tags: list[str]


@dataclass(kw_only=True)
class _Meaning:
    sentence: str
    tags: list[str] = field(default_factory=list)
    spans: list[Span] = field(default_factory=list)
    captures: list[Capture] = field(default_factory=list)
    intent: str | None = None
    slots: dict[str, Any] = field(default_factory=dict)
    response: str | None = None


@dataclass(kw_only=True)
class Match(_Meaning):
    """What an accepted sentence means. A field is empty or `None` if the machine lacks it, or it was not asked for.

    Attributes:
        sentence: The text as it was given.
        cost: The negative natural logarithm of its weight.
        tags: The tags of its best derivation, in order.
        spans: The same tags, each with its words.
        captures: The uses of the rules that `capture` named.
        intent: The name of its intent, for sentence templates.
        slots: The values of that intent's slots.
        response: The key of the response that its template names.
        brackets: The left-corner brackets of its best parse.
        edits: With `max_edits`, how many words were changed.
        corrected: With `max_edits`, the sentence that the other fields are about.
    """

    cost: float
    brackets: str | None = None
    edits: int | None = None
    corrected: str | None = None


@dataclass(slots=True)
class HeardWord:
    """A word and its frames, which count from 0. `end` is exclusive."""

    word: str
    start: int
    end: int


@dataclass(kw_only=True)
class Heard(_Meaning):
    """A sentence that an utterance may be. Its cost, tags, spans, captures, intent and slots are as in a `Match`.

    Attributes:
        sentence: Its words, as the grammar writes them.
        confidence: From 0 to 1, how well it fits the sound, beside the best text that keeps to no grammar.
        score: The log probability of its path, less its cost and a charge for any garbage.
        words: Each word with its frames.
    """

    confidence: float
    score: float | None = None
    cost: float | None = None
    words: list[HeardWord]


@dataclass(kw_only=True)
class Transcript(Heard):
    """The best sentence for an utterance. If none is accepted, it is false and its `sentence` is empty.

    Attributes:
        accepted: Whether there is an answer.
        reason: If there is none: "no sentence", "low confidence" or "context".
        rejected: The text of a best sentence that was not accepted.
        nbest: With `nbest` above 1, the accepted sentences, the best first.
    """

    accepted: bool
    reason: str | None = None
    rejected: str | None = None
    nbest: list[Heard] = field(default_factory=list)

    def __bool__(self) -> bool:
        return self.accepted


_ITEM_CLASSES: Mapping[str, type] = {"spans": Span, "captures": Capture, "words": HeardWord, "nbest": Heard}


def with_objects(fields: dict[str, Any]) -> dict[str, Any]:
    """Turns the dicts in the lists of a native result into objects."""
    for name in fields.keys() & _ITEM_CLASSES.keys():
        fields[name] = [_ITEM_CLASSES[name](**with_objects(item)) for item in fields[name]]
    return fields

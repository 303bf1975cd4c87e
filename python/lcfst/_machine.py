"""A compiled grammar, and the three ways to get one."""

import html
import os
import shutil
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain
from typing import TYPE_CHECKING, Any, Literal, Unpack

from . import _batches, _errors, _native
from ._batches import Line
from ._errors import FormatError, OptionError
from ._options import ModelOptions, Options, Recipe, StrPath, check_names
from ._results import Match, Transcript, with_objects
from ._source import Source

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

# A picture with more arcs is a tangle.
_MOST_ARCS_DRAWN = 200


def compile(path: StrPath, **options: Unpack[Options]) -> "Machine":
    """Compiles the grammar in a file: JSGF, SRGS, NLTK's formats, or a file or folder of Home Assistant's templates.

    The options are the command's flags, such as `depth=6`, `superset=True`, `typed=True` or
    `slot={"name": ["Kim", "Sandy Lee"]}`.
    """
    return _compiled(Recipe.of_file(path), options)


def compile_text(text: str | bytes, **options: Unpack[Options]) -> "Machine":
    """Compiles a grammar that is given as text. Its content shows the format, or else `from_` names it."""
    return _compiled(Recipe.of_text(text), options)


def load(path: StrPath, **options: Unpack[Options]) -> "Machine":
    """Opens an `.lcf` or an `.fst`. An option that needs the grammar, such as `depth`, raises `OptionError`."""
    return _compiled(Recipe.of_file(path), options)


def _compiled(recipe: Recipe, options: Options) -> "Machine":
    check_names(options, Options.__optional_keys__)
    machine = Machine(Source(recipe.with_options(options)))
    # What cannot be compiled is to fail now, and not at the first sentence.
    machine._plain_recognizer()
    return machine


class Machine:
    """A compiled grammar, from `compile`, `compile_text` or `load`.

    Threads may share it. It can be pickled, and a pickle holds all the files that it was read from. Each method gives
    the answers of the command that its description names.
    """

    __slots__ = ("__weakref__", "_accepting", "_source")

    def __init__(self, source: Source) -> None:
        if not isinstance(source, Source):
            raise TypeError("a Machine comes from lcfst.compile, lcfst.compile_text or lcfst.load")
        self._source = source
        # The plain recognizer, from its first use on. It is kept here so that `accepts` needs no look-up in a dict.
        self._accepting: _native.Recognizer | None = None

    @property
    def fidelity(self) -> Literal["exact", "subset", "superset", "approximate", "unknown"]:
        """How the sentences that it accepts stand to the grammar's. An `.fst` does not say."""
        return self._plain_recognizer().fidelity()

    def accepts(self, text: str) -> bool:
        """Whether it accepts a sentence, whose words are separated by white space (`lcfst apply`)."""
        return (self._accepting or self._start_accepting()).accepts(text)

    def filter(
        self,
        lines: Iterable[Line],
        *,
        exact: bool = False,
        invert_match: bool = False,
        batch_size: int = 8192,
        errors: Literal["raise", "skip"] = "raise",
    ) -> Iterator[Line]:
        """The lines that pass, unchanged and in their order (`lcfst filter`). It reads them only as they are needed.

        If the grammar was compiled with no bound, no grammatical line is dropped, even where `accepts` is a subset.

        Args:
            lines: Texts or bytes, such as a list or an open file. Each item is one sentence. Bytes are read as UTF-8,
                or else as Latin-1.
            exact: Pass no ungrammatical line either.
            invert_match: Give the lines that do not pass.
            batch_size: The most lines that are read ahead. With 1, each line of a live stream is answered as it comes.
            errors: With "skip", a line that reaches a limit is left out with a warning, and raises no `LimitError`.
        """
        if isinstance(lines, str | bytes):
            raise TypeError("filter takes an iterable of lines, such as a list or an open file, and not one text")
        if batch_size < 1:
            raise OptionError("batch_size must be at least 1")
        if errors not in ("raise", "skip"):
            raise OptionError(f"errors cannot be {errors!r}; it takes 'raise' or 'skip'")
        native = self._source.engine(("filter", exact), lambda: _native.Filter(self._source.native, exact))
        if native.loses_sentences() and not any(map(self._source.recipe.has, ["depth", "repeats"])):
            _errors.warn(
                "this file is a subset, so deeply nested lines are dropped; one made with --superset loses none"
            )
        batches = _batches.read(iter(lines), batch_size, has_encoding=self._source.recipe.has("encoding"))
        return chain.from_iterable(_batches.selected(native, batches, not invert_match, errors == "skip"))

    def next_words(self, text: str = "") -> list[str]:
        """The words that can follow the start of a sentence, sorted (`lcfst next`). `accepts` says if it may end."""
        return (self._accepting or self._start_accepting()).next_words(text)

    def match(
        self,
        text: str,
        *,
        capture: Iterable[str] = (),
        context: Mapping[str, Any] | None = None,
        max_edits: int | None = None,
        tags: bool | None = None,
        spans: bool | None = None,
        intent: bool | None = None,
        brackets: bool = False,
    ) -> Match | None:
        """What a sentence means, or `None` if it is rejected (`lcfst apply --json`).

        Args:
            text: The sentence.
            capture: The rules whose uses are wanted.
            context: For sentence templates, what is known beside the text, such as `{"area": "Kitchen"}`.
            max_edits: Accept a text that is so many inserted, deleted or replaced words from a sentence.
            tags: Whether to find the tags. By default they are found if the machine can give them.
            spans: The same for the words of each tag.
            intent: The same for the intent and the slots.
            brackets: Whether to find the left-corner brackets.
        """
        if max_edits is not None and max_edits < 0:
            raise OptionError("max_edits cannot be negative")
        meaning = _meaning(tags, spans, intent, capture, context)

        def make() -> _native.Recognizer:
            recognizer = _native.Recognizer(self._source.native, meaning, brackets)
            _warn_of_nesting(self._source)
            return recognizer

        fields = self._source.engine(("match", meaning, brackets), make).answer(text, context, max_edits)
        if fields is None:
            return None
        del fields["accepted"]
        return Match(**with_objects(fields))

    def decode(
        self,
        scores: "ArrayLike",
        *,
        nbest: int = 1,
        min_confidence: float = 0.0,
        beam: float | None = None,
        max_active: int | None = None,
        capture: Iterable[str] = (),
        context: Mapping[str, Any] | None = None,
        tags: bool | None = None,
        spans: bool | None = None,
        intent: bool | None = None,
        **model: Unpack[ModelOptions],
    ) -> Transcript:
        """The sentence that best fits the scores of a CTC model, such as wav2vec2 (`lcfst decode --json`).

        Args:
            scores: Log probabilities, logits or probabilities, with a row for each frame and a column for each token.
                It may be a batch of one. A C-contiguous array of float32 or float64 is not copied, so no other thread
                may write to it meanwhile.
            nbest: How many different sentences are wanted.
            min_confidence: Accept no sentence whose confidence is below this.
            beam: Drop the paths whose score is this much below the best.
            max_active: Keep at most so many paths in a frame.
            capture, context, tags, spans, intent: As in `match`.
            model: `tokens`, which is needed, and the other options about the model. They may be given to `compile` or
                `load` instead. Their files are read only the first time.
        """
        check_names(model, ModelOptions.__optional_keys__)
        if min(nbest, 1 if max_active is None else max_active) < 1:
            raise OptionError("nbest and max_active must be at least 1")
        settings = (_meaning(tags, spans, intent, capture, context), nbest, min_confidence, beam, max_active)
        options = {name: _frozen(value) for name, value in model.items()}
        model_key = repr(options)

        def make() -> _native.Decoder:
            source = self._source.engine(("model", model_key), lambda: self._source.with_options(options))
            decoder = _native.Decoder(source.native, *settings)
            _warn_of_nesting(source)
            return decoder

        decoder = self._source.engine(("decode", settings, model_key), make)
        return Transcript(**with_objects(decoder.decode(_as_frames(scores), context)))

    def save(
        self,
        path: StrPath,
        *,
        to: Literal["lcf", "fst", "att", "fsg", "dot", "arpa"] | None = None,
        machine: Literal["recognizer", "oracle", "brackets", "tags", "ctc"] = "recognizer",
        components: bool = False,
        ngram: int | None = None,
        unseen: float = 0.0,
        prune: bool = False,
        write_symbols: StrPath | None = None,
        write_tag_symbols: StrPath | None = None,
        **options: Unpack[Options],
    ) -> None:
        """Writes it in the format that the extension names (`lcfst compile`). A failure leaves an older file as it was.

        Args:
            path: An `.lcf` to `load` again, an `.fst` or `.att` for OpenFst and Kaldi, an `.fsg` for PocketSphinx, a
                `.dot` for Graphviz, or an `.arpa` for an n-gram model.
            to: The format, if the extension does not name it.
            machine: The kind of machine. An oracle's table goes beside it, with the extension `.stacks`.
            components: Write a folder of small FSTs that OpenFst's `fstreplace` joins.
            ngram: Write the grammar's n-gram model of this order.
            unseen: The share that each history of that model leaves to other words.
            prune: Keep the most frequent n-grams that fit `max_ngrams`.
            write_symbols: A file for the words and their ids.
            write_tag_symbols: A file for a transducer's outputs and their ids.
            options: Options of `compile` to change for this file alone, such as `symbols="words.txt"`.
        """
        check_names(options, Options.__optional_keys__)
        if ngram is None and (unseen or prune):
            raise OptionError("unseen and prune need ngram")
        if ngram is not None and (ngram < 1 or machine != "recognizer"):
            raise OptionError("ngram takes an order from 1 up, and no machine")
        if components and (to or machine != "recognizer" or ngram or write_symbols or write_tag_symbols):
            raise OptionError("components are always FSTs of the recognizer, and their folder has the symbols")
        if options.get("tokens") is not None and machine != "ctc":
            raise OptionError("tokens needs machine='ctc'")
        source = self._source.with_options(dict(options))
        source.native.save(
            {
                "path": path,
                "to": to,
                "machine": machine,
                "components": components,
                "ngram": ngram,
                "unseen": unseen,
                "prune": prune,
                "write_symbols": write_symbols,
                "write_tag_symbols": write_tag_symbols,
            }
        )
        if ngram is None:
            _warn_of_nesting(source)
        if (to or os.path.splitext(path)[1][1:]).lower() == "lcf":
            for option in filter(source.recipe.has, ["typed", "unspaced"]):
                _errors.warn(f"an .lcf does not keep --{option}; give that to load")

    def __reduce__(self) -> tuple[Any, ...]:
        return Machine, (self._source,)

    def __repr__(self) -> str:
        return f"<lcfst.Machine of {self._source.recipe.path}, {self.fidelity}>"

    def _repr_svg_(self) -> str | None:
        """A notebook shows this picture of a small machine. Graphviz draws it."""
        import subprocess

        program = shutil.which("dot")
        drawing = program and self._plain_recognizer().drawing(_MOST_ARCS_DRAWN)
        if not program or not drawing:
            return None
        drawn = subprocess.run([program, "-Tsvg"], input=drawing.encode(), capture_output=True, check=True)
        return drawn.stdout.decode()

    def _repr_html_(self) -> str | None:
        """A notebook shows this if only Graphviz is missing for the picture."""
        if shutil.which("dot") or not self._plain_recognizer().drawing(_MOST_ARCS_DRAWN):
            return None
        return f"<code>{html.escape(repr(self))}</code> Install Graphviz's <code>dot</code> to see it as a picture."

    def _plain_recognizer(self) -> _native.Recognizer:
        nothing = (False, False, False, ())
        return self._source.engine("accepts", lambda: _native.Recognizer(self._source.native, nothing, False))

    def _start_accepting(self) -> _native.Recognizer:
        recognizer = self._plain_recognizer()
        _warn_of_nesting(self._source)
        self._accepting = recognizer
        return recognizer


def _warn_of_nesting(source: Source) -> None:
    """Warns of a subset that nobody asked for. That waits until it is used, since `filter` loses nothing."""
    if rules := source.native.nesting_note():
        _errors.warn(f"the machine is a subset, and --superset would lose no sentence: {rules}")


def _meaning(
    tags: bool | None, spans: bool | None, intent: bool | None, capture: Iterable[str], context: object
) -> tuple[bool | None, bool | None, bool | None, tuple[str, ...]]:
    """The details as the native module takes them. A context asks for the intent, since nothing else could use it."""
    rules = tuple(capture.split(",") if isinstance(capture, str) else capture)
    return tags, spans, True if context and intent is None else intent, rules


def _frozen(value: object) -> object:
    """The value in a form whose `repr` can be a cache's key. That of an array or an iterator leaves items out."""
    if isinstance(value, Mapping):
        return dict(value)
    return (
        list(value) if isinstance(value, Iterable) and not isinstance(value, str | bytes | set | frozenset) else value
    )


def _as_frames(scores: "ArrayLike") -> Any:
    """The scores as a matrix that the native module can borrow."""
    import numpy

    array = numpy.asarray(scores)
    if array.ndim == 3 and len(array) == 1:
        array = array[0]
    if array.ndim != 2 or array.dtype.kind != "f":
        raise FormatError(
            f"scores must be floats in the shape (frames, tokens), and these are {array.dtype} in {array.shape}"
        )
    return numpy.require(array, numpy.float32 if array.itemsize <= 4 else numpy.float64, ["C", "A"])

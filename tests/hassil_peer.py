"""hassil, Home Assistant's own matcher, as the judge of sentence templates.

    hassil_peer.py languages             the files of the home-assistant-intents package
    hassil_peer.py fill FILE OUT         writes the templates with a made-up home in their lists
    hassil_peer.py sample FILE SEED N P  N labelled sentences, where a number is in words with probability P
    hassil_peer.py label FILE            labels the lines of standard input
    hassil_peer.py time FILE             the seconds that those lines take, once warm

A label is a line of JSON with the `text`, the `best` answer or null, and all answers that are `tied` with it.
"""

import json
import random
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import home_assistant_intents
import yaml
from hassil import expression, intents, util
from hassil.numbers import get_rbnf_engine
from hassil.recognize import (
    RecognizeResult,
    _get_ranked_score,
    recognize_best,
    recognize_ranked,
)
from unicode_rbnf.engine import RbnfError

CONTEXT = {"area": "Context Area"}
AS_HOME_ASSISTANT = {
    "intent_context": CONTEXT,
    "best_metadata_key": "hass_custom_sentence",
    "best_slot_name": "name",
}


def read(path: str) -> dict[str, Any]:
    if Path(path).is_dir():
        merged: dict[str, Any] = {}
        for file in sorted(Path(path).glob("*.yaml")):
            util.merge_dict(merged, read(str(file)))
        return merged
    text = Path(path).read_text(encoding="utf-8")
    return json.loads(text) if path.endswith(".json") else yaml.safe_load(text)


def fill(templates: dict[str, Any]) -> dict[str, Any]:
    """The names are made of the templates' own words, so they are in their script, and easy to mistake."""
    chance = random.Random(0)
    blocks = [it for intent in templates["intents"].values() for it in intent["data"]]
    text = " ".join(sentence for block in blocks for sentence in block["sentences"])
    for opening, closing in ("<>", "{}"):
        text = " ".join(part.split(closing)[-1] for part in text.split(opening))
    pieces = text.translate(str.maketrans("()[]|;\\", " " * 7)).split()
    words = sorted({word for word in pieces if len(word) > 1 and word[0].isalpha()})
    contexts = [block.get("requires_context", {}) for block in blocks]
    domains = sorted({name for it in contexts for name in it.get("domain", [])})

    def name() -> str:
        return " ".join(chance.choices(words, k=chance.randint(1, 2)))

    values = {
        "name": [{"in": name(), "context": {"domain": it}} for it in 2 * domains],
        "area": [{"in": name()} for _ in range(6)],
        "floor": [{"in": name()} for _ in range(3)],
    }
    for key, entries in values.items():
        distinct = {util.fold_case(it["in"]): {**it, "out": it["in"]} for it in entries}
        templates["lists"][key] = {"values": list(distinct.values())}
    return templates


class Sampler:
    """Random walks through hassil's own expressions."""

    def __init__(self, loaded: intents.Intents, seed: int, in_words: float) -> None:
        self.loaded, self.chance, self.in_words = loaded, random.Random(seed), in_words
        blocks = [it for intent in loaded.intents.values() for it in intent.data]
        self.templates = [(block, it) for block in blocks for it in block.sentences]
        self.last = "some thing"

    def line(self) -> str:
        """Half of the lines stay as they are. The others are typed, or are near misses."""
        block, template = self.chance.choice(self.templates)
        text = " ".join(self.walk(template.expression, block).split())
        self.last = text or self.last
        return self.chance.choice([str, str, self.typed, self.near_miss])(text)

    def typed(self, text: str) -> str:
        words = text.split()
        if self.loaded.skip_words and self.chance.random() < 0.6:
            skipped = self.chance.choice(self.loaded.skip_words)
            comma = self.chance.choice(["", ","])
            words.insert(self.chance.randint(0, len(words)), skipped + comma)
        case = self.chance.choice([str.capitalize, str.title, str.upper])
        return case(" ".join(words)) + self.chance.choice([".", "?", " !", "...", "。"])

    def near_miss(self, text: str) -> str:
        gap = " " if " " in text else ""
        parts = text.split() if gap else list(text) or [""]
        one, other = (self.chance.randrange(len(parts)) for _ in range(2))
        match self.chance.randrange(4):
            case 0:
                del parts[one]
            case 1:
                parts[one], parts[other] = parts[other], parts[one]
            case 2:
                parts.insert(one, parts[other])
            case _:
                parts[one : one + 2] = [
                    self.chance.choice(["-", ""]).join(parts[one : one + 2])
                ]
        return gap.join(parts)

    def walk(self, part: expression.Expression, block: intents.IntentData) -> str:
        match part:
            case expression.TextChunk():
                return part.text
            case expression.Alternative():
                return self.walk(self.chance.choice(part.items), block)
            case expression.Permutation():
                items = self.chance.sample(part.items, len(part.items))
                return "".join(self.walk(item, block) for item in items)
            case expression.Group():
                return "".join(self.walk(item, block) for item in part.items)
            case expression.RuleReference():
                rules = self.loaded.expansion_rules | block.expansion_rules
                return self.walk(rules[part.rule_name].expression, block)
        assert isinstance(part, expression.ListReference)
        if inline := part.get_inline_range():
            return self.number(intents.RangeSlotList(None, *inline))
        found = (self.loaded.slot_lists | block.slot_lists)[part.list_name]
        if isinstance(found, intents.RangeSlotList):
            return self.number(found)
        if isinstance(found, intents.TextSlotList):
            required = block.requires_context
            fitting = [
                it
                for it in found.values
                if util.check_required_context(required, it.context, True)
            ]
            return (
                self.walk(self.chance.choice(fitting).text_in, block) if fitting else ""
            )
        words = self.last.split()
        return " ".join(self.chance.choices(words, k=self.chance.randint(1, 3)))

    def number(self, numbers: intents.RangeSlotList) -> str:
        number = self.chance.choice(list(numbers.get_numbers()))
        if self.chance.random() < self.in_words:
            try:
                forms = get_rbnf_engine(self.loaded.language).format_number(number)
                return self.chance.choice(sorted(forms.text_by_ruleset.values()))
            except (ValueError, RbnfError):
                pass
        return str(number)


def answer(result: RecognizeResult) -> dict[str, Any]:
    slots = {name: entity.value for name, entity in result.entities.items()}
    for name, value in slots.items():
        if isinstance(value, float) and value.is_integer():
            slots[name] = int(value)
    return {"intent": result.intent.name, "slots": slots}


def label(text: str, loaded: intents.Intents) -> dict[str, Any]:
    results = recognize_ranked(text, loaded, **AS_HOME_ASSISTANT)
    ranks = [_get_ranked_score(it, "hass_custom_sentence", "name") for it in results]
    tied = [answer(it) for it, rank in zip(results, ranks) if rank == ranks[0]]
    return {"text": text, "best": tied[0] if tied else None, "tied": tied}


def warm_seconds(lines: list[str], loaded: intents.Intents) -> float:
    for _ in ("cold", "warm"):
        start = time.perf_counter()
        for line in lines:
            recognize_best(line, loaded, **AS_HOME_ASSISTANT)
    return time.perf_counter() - start


def run(arguments: list[str]) -> Iterator[str]:
    match arguments:
        case ["languages"]:
            folder = Path(home_assistant_intents.__file__).with_name("data")
            yield from map(str, sorted(folder.glob("*.json")))
        case ["fill", path, out]:
            Path(out).write_text(json.dumps(fill(read(path)), indent=1))
        case ["sample", path, seed, count, in_words]:
            loaded = intents.Intents.from_dict(read(path))
            sampler = Sampler(loaded, int(seed), float(in_words))
            for _ in range(int(count)):
                yield json.dumps(label(sampler.line(), loaded))
        case ["label", path]:
            loaded = intents.Intents.from_dict(read(path))
            for line in sys.stdin:
                yield json.dumps(label(line.removesuffix("\n"), loaded))
        case ["time", path]:
            lines = [line.removesuffix("\n") for line in sys.stdin]
            yield str(warm_seconds(lines, intents.Intents.from_dict(read(path))))
        case _:
            sys.exit(__doc__)


if __name__ == "__main__":
    for output in run(sys.argv[1:]):
        print(output)

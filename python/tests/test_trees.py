"""Trees, beside NLTK's."""

import math
import pickle
from pathlib import Path

from conftest import needs

import lcfst


def test_the_trees_are_nltks():
    nltk = needs("nltk")
    text = Path("grammars/english.cfg").read_text()
    ours, theirs = lcfst.Parser.from_text(text), nltk.EarleyChartParser(nltk.CFG.fromstring(text))
    sentences = [line for line in Path("grammars/english.txt").read_text().splitlines() if ours.count(line)]
    assert len(sentences) > 3
    for sentence in sentences:
        assert sorted(tree.to_nltk() for tree in ours.trees(sentence, 100)) == sorted(theirs.parse(sentence.split()))


def test_brackets_stay_words_and_empty_categories_stay():
    tree = lcfst.Parser.from_text("S -> '(' E S ')' E | 'x'\nE ->").best("( x )")
    assert (str(tree), tree.words()) == ("(S ( (E) (S x) ) (E))", ["(", "x", ")"])
    assert tree.children[1] == lcfst.Tree("E", []) != tree.children[2]
    needs("nltk")
    assert tree.to_nltk().leaves() == tree.words()


def test_a_tree_may_be_deeper_than_the_stack():
    tree = lcfst.Parser.from_text("S -> S 'a' | 'a'").best("a " * 2000)
    assert str(tree) == "(S " * 2000 + "a)" + " a)" * 1999
    assert pickle.loads(pickle.dumps(tree)) == tree


def test_a_count_is_exact_at_any_size():
    assert lcfst.Parser.from_text("S -> S S | 'a'").count("a " * 41) == math.comb(80, 40) // 41
    choices = "".join(f"A -> B{number}\nB{number} -> 'a'\n" for number in range(200))
    assert lcfst.Parser.from_text(f"S -> S A | A\n{choices}").count("a " * 1900) == 200**1900
    assert lcfst.Parser.from_text("S -> S | 'a'").count("a") == math.inf

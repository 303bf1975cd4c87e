"""NLTK's own answers, for the tests to compare with.

rules GRAMMAR   prints the start symbol and the rules as NLTK reads them
judge GRAMMAR   prints the weight of each input line's best parse, or 0
count GRAMMAR   prints each input line's number of trees under a feature grammar
print GRAMMAR   prints the grammar as NLTK does
trees -         prints the first child's label and the words of each input tree
induce TREES OUT as-is|binarize
                counts a PCFG from trees, prints it to OUT, and then does as judge
"""

import json
import sys
from pathlib import Path

import nltk

# Newer versions of NLTK give up after a few seconds, which a busy machine can pass.
NO_TIME_LIMIT = (
    {"max_time": None} if hasattr(nltk.parse.viterbi, "DEFAULT_MAX_TIME") else {}
)


def load(path):
    data = Path(path).read_bytes()
    try:
        text = data.decode("utf-8")
    except UnicodeDecodeError:
        text = data.decode("latin-1")
    kinds = {".pcfg": nltk.PCFG, ".fcfg": nltk.grammar.FeatureGrammar}
    return kinds.get(Path(path).suffix, nltk.CFG).fromstring(text)


def rules(grammar):
    weighted = isinstance(grammar, nltk.PCFG)
    listed = [
        [
            str(rule.lhs()),
            [[isinstance(symbol, str), str(symbol)] for symbol in rule.rhs()],
            rule.prob() if weighted else 1.0,
        ]
        for rule in grammar.productions()
    ]
    print(json.dumps([str(grammar.start()), listed]))


def best_weight(grammar, words):
    try:
        grammar.check_coverage(words)
    except ValueError:
        return 0
    if isinstance(grammar, nltk.PCFG):
        trees = nltk.ViterbiParser(grammar, **NO_TIME_LIMIT).parse(words)
        return max((tree.prob() for tree in trees), default=0)
    chart = nltk.ChartParser(grammar).chart_parse(words)
    whole = chart.select(start=0, end=len(words), lhs=grammar.start(), is_complete=True)
    return int(next(whole, None) is not None)


def judge(grammar):
    for line in sys.stdin:
        print(best_weight(grammar, line.split()))


def count(grammar):
    parser = nltk.FeatureChartParser(grammar)
    for line in sys.stdin:
        print(sum(1 for _ in parser.parse(line.split())))


def trees(_):
    for tree in map(nltk.Tree.fromstring, sys.stdin):
        print(f"{tree[0].label()}:", *tree.leaves())


def induce(path, out, form):
    productions = []
    for line in Path(path).read_text("utf-8").splitlines():
        tree = nltk.Tree("TOP", [nltk.Tree.fromstring(line)])
        if form == "binarize":
            tree.collapse_unary(collapsePOS=True)
            tree.chomsky_normal_form(vertMarkov=1)
        productions += tree.productions()
    grammar = nltk.induce_pcfg(nltk.Nonterminal("TOP"), productions)
    Path(out).write_text(str(grammar), "utf-8")
    judge(grammar)


if __name__ == "__main__":
    command, *arguments = sys.argv[1:]
    on_grammar = {"rules": rules, "judge": judge, "count": count, "print": print}
    if command in on_grammar:
        on_grammar[command](load(*arguments))
    else:
        {"trees": trees, "induce": induce}[command](*arguments)

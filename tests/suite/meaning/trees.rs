//! Costs, tags, spans and captures beside those that are read from the trees of a chart parser.

use std::ops::Range;

use lcfst::Limits;
use lcfst::grammar::{Grammar, Nonterminal, Symbol};
use lcfst::parse::{Algorithm, Parser};
use lcfst::pipeline::{Answer, Bound, Config, Details, MachineFormat, MachineKind, Source};
use lcfst::semiring::{Log, Real};
use proptest::prelude::*;

use super::source;
use crate::reference::language::Language;
use crate::reference::tagged::{Tagged, tagged_grammar};
use crate::support::properties::config;

/// All that an answer says of one derivation. Places are ranges of words.
#[derive(Debug, Default, PartialEq)]
struct Meaning {
    spans: Vec<(String, Range<usize>)>,
    captures: Vec<(String, Range<usize>, Vec<String>)>,
}

impl Meaning {
    /// That of an answer to a sentence whose words are single letters.
    fn of(answer: &Answer) -> Self {
        let words = |start: usize, end: usize| start.div_ceil(2)..end.div_ceil(2);
        let spans = answer.spans.iter().flatten().map(|it| (it.tag.clone(), words(it.start, it.end)));
        let captures =
            answer.captures.iter().flatten().map(|it| (it.rule.clone(), words(it.start, it.end), it.tags.clone()));
        Self { spans: spans.collect(), captures: captures.collect() }
    }
}

/// Reads a derivation whose rules come in preorder. A tag spans all back to the last one of its rule.
struct TreeReader<'a, I> {
    grammar: &'a Grammar,
    captured: &'a [String],
    rules: I,
    words: usize,
    meaning: Meaning,
}

impl<I: Iterator<Item = lcfst::grammar::RuleId>> TreeReader<'_, I> {
    fn phrase(&mut self) {
        let rule = self.grammar.rule(self.rules.next().unwrap());
        let (name, start, first_tag) = (self.grammar.name(rule.lhs).to_owned(), self.words, self.meaning.spans.len());
        let (place, mut untagged) = (self.meaning.captures.len(), start);
        for &symbol in rule.rhs {
            match symbol {
                Symbol::Word(_) => self.words += 1,
                Symbol::Nonterminal(_) => self.phrase(),
            }
            if let Some(tag) = self.grammar.tag(symbol) {
                self.meaning.spans.push((tag.to_owned(), std::mem::replace(&mut untagged, self.words)..self.words));
            }
        }
        if self.captured.contains(&name) {
            let tags = self.meaning.spans[first_tag..].iter().map(|span| span.0.clone()).collect();
            self.meaning.captures.insert(place, (name, start..self.words, tags));
        }
    }
}

/// The rules of a tree, each before those of its children.
fn preorder(grammar: &Grammar, postorder: &[lcfst::grammar::RuleId]) -> Vec<lcfst::grammar::RuleId> {
    let mut done: Vec<Vec<_>> = Vec::new();
    for &rule in postorder {
        let children = done.split_off(done.len() - grammar.rule(rule).children().count());
        done.push([vec![rule], children.concat()].concat());
    }
    done.concat()
}

/// How many of the best trees are looked at. Where they are all equally good, a sentence proves only its cost.
const TREES: usize = 40;

/// Checks each short sentence, and gives the number that had a meaning to compare.
fn check(grammar: &Grammar, captured: &[String], from_lcf: bool, limits: Limits) -> usize {
    let mut source = source(grammar, &Config::default().bound(Bound::Depth(12)).limits(limits));
    if from_lcf {
        source =
            Source::from_text(source.compile(MachineKind::Recognizer, MachineFormat::Lcf).unwrap().bytes()).unwrap();
    }
    let recognizer = source.recognizer_capturing(Details::default().tags(true).spans(true), captured).unwrap();
    let costs = grammar.map_weights(|weight| Log(weight.cost()));
    let (parser, mut compared) = (Parser::new(&costs, Algorithm::Cky, &Limits::default()).unwrap(), 0);
    Language::from_fn(4, |sentence| {
        let (answer, forest) = (recognizer.answer(sentence).unwrap(), parser.parse(sentence).unwrap());
        let parses = Vec::from_iter(forest.parses().unwrap().take(TREES).map(Result::unwrap));
        assert_eq!(answer.accepted, !parses.is_empty(), "'{sentence}'");
        let Some(best) = parses.first() else { return 0.0 };
        assert!((answer.cost.unwrap() - best.cost).abs() < 1e-6, "{answer:?}, not {}", best.cost);
        let tied = Vec::from_iter(parses.iter().filter(|parse| parse.cost < best.cost + 1e-5).map(|parse| {
            let rules = preorder(grammar, parse.tree.postorder()).into_iter();
            let mut reader = TreeReader { grammar, captured, rules, words: 0, meaning: Meaning::default() };
            reader.phrase();
            reader.meaning
        }));
        let found = Meaning::of(&answer);
        assert!(tied.len() == TREES || tied.contains(&found), "'{sentence}': {found:?}, not {tied:?}");
        assert!(answer.tags.unwrap().iter().eq(found.spans.iter().map(|span| &span.0)));
        compared += usize::from(tied.len() < TREES && found != Meaning::default());
        1.0
    });
    compared
}

/// The grammar with a list of many phrases for one of its categories, most of which no short sentence has.
fn with_list(mut grammar: Grammar, category: Nonterminal) -> Grammar {
    for number in 0..250 {
        let first = grammar.add_word(["a", "b", "c"][number % 3]);
        let second = grammar.add_word(&if number < 2 { "c".to_owned() } else { format!("name{number}") });
        let tag = (number % 2 == 0).then(|| grammar.add_tag(&format!("id{number}")).into());
        grammar.add_rule(
            category,
            [first.into(), second.into()].into_iter().chain(tag),
            Real(0.1 / (1 + number) as f64),
        );
    }
    grammar
}

#[test]
fn answers_are_those_of_the_best_tree() {
    let compared = std::cell::Cell::new(0);
    let choices = (tagged_grammar(), any::<[bool; 4]>(), 0..5u8, any::<bool>(), 0..4u8);
    proptest!(config(300), |((Tagged { toy, mut grammar }, is_captured, extra, from_lcf, cache) in choices)| {
        let captured = Vec::from_iter((0..toy.categories).filter(|&it| is_captured[it]).map(|it| format!("N{it}")));
        match extra {
            0 => grammar.set_wildcard(grammar.find_word("c")),
            1 => grammar = with_list(grammar.clone(), grammar.nonterminals().nth(toy.categories - 1).unwrap()),
            _ => {}
        }
        // So small a cache is often cleared, and leaves more sentences to the chart.
        let mut limits = Limits::default();
        limits.cache_bytes = if cache == 0 { 200_000 } else { limits.cache_bytes };
        compared.set(compared.get() + check(&grammar, &captured, from_lcf, limits));
    });
    assert!(compared.get() > 1500, "{}", compared.get());
}

#[test]
fn many_lines_at_once_get_the_answers_of_each_alone() {
    // So many names make tables large enough for lines to be followed side by side.
    let mut random = fastrand::Rng::with_seed(1);
    let names = Vec::from_iter((0..1500).map(|id| format!("/{}/ (n{} n{}) {{{id}}}", 1 + id % 7, id % 50, id / 30)));
    let rules = "public <s> = <c> (and <c>)*; <c> = /2/ turn <d> {on} on | /1/ turn <d> {off} [n1 {one}] off | /1/ <d> <GARBAGE> x;";
    let source = Source::from_text(format!("#JSGF V1.0; grammar g; {rules} <d> = {};", names.join("|"))).unwrap();
    let [together, alone] =
        [(); 2].map(|()| source.recognizer_capturing(Details::default().spans(true), ["c"]).unwrap());
    let mut command = |_| {
        let name = format!("n{} n{}", random.u8(..50), random.u8(..50));
        [format!("turn {name} on"), format!("turn {name} n1 off"), format!("{name} so x")][random.usize(..3)].clone()
    };
    let lines = Vec::from_iter(
        (0..6000)
            .map(|number| Vec::from_iter((0..[1, 2, 1, 1, 2, 0, 1, 14][number % 8]).map(&mut command)).join(" and ")),
    );
    let (mut expected, mut accepted) = (lines.iter().map(|line| alone.answer(line).unwrap()), 0);
    let compare = |view: lcfst::pipeline::AnswerView<'_>| {
        assert_eq!(Some(view.to_answer()), expected.next());
        accepted += usize::from(view.is_accepted());
    };
    together.answer_lines((lines.join("\n") + "\n").as_bytes(), compare).unwrap();
    assert!(expected.next().is_none() && (1000..5000).contains(&accepted), "{accepted}");
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn lines_are_written_as_their_answers_serialize(tagged in tagged_grammar(), [cost, tags, spans, captures] in any::<[bool; 4]>()) {
        let mut grammar = tagged.grammar;
        grammar.set_wildcard(grammar.find_word("c"));
        let details = Details::default().cost(cost).tags(tags).spans(spans);
        let source = source(&grammar, &Config::default());
        let recognizer = source.recognizer_capturing(details, captures.then_some("N0")).unwrap();
        let mut text = String::new();
        Language::from_fn(3, |sentence| {
            text += &format!("{sentence}\n {}\n", sentence.replace('c', "\"é\\\u{1}😀").replacen(' ', "\t ", 1));
            0.0
        });
        let mut lines = text.lines();
        recognizer.answer_lines(text.as_bytes(), |view| {
            let (answer, mut json, mut fields) = (recognizer.answer(lines.next().unwrap()).unwrap(), Vec::new(), Vec::new());
            view.write_json(&mut json);
            view.write_fields(&mut fields);
            assert_eq!(String::from_utf8(json).unwrap(), serde_json::to_string(&answer).unwrap());
            assert_eq!(String::from_utf8(fields).unwrap(), answer.to_string());
        }).unwrap();
        prop_assert_eq!(lines.next(), None);
    }
}

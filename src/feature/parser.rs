//! Earley's algorithm with names predicted from above, and features built from below.

use std::cell::Cell;

use rustc_hash::FxHashMap;

use super::FeatureGrammar;
use super::deduction::{Deduction, Prepared};
use crate::grammar::{Nonterminal, RuleId, Symbol, Word};
use crate::parse::Forest;
use crate::parse::forest::{ForestBuilder, Label, NONE, Source};
use crate::parse::input::{Input, Vocabulary};
use crate::parse::lookahead::Lookahead;
use crate::semiring::Log;
use crate::support::Rows;
use crate::{Limits, Result};

/// Judges a feature grammar itself, even one with infinitely many categories. It can be shared between threads.
///
/// ```
/// use lcfst::feature::FeatureParser;
///
/// let grammar = lcfst::formats::fcfg::parse("S -> A[N=?n] A[N=?n]\nA[N=[S=?n]] -> 'a' A[N=?n]\nA[N=0] -> 'b'")?;
/// let parser = FeatureParser::new(&grammar, &lcfst::Limits::default())?;
/// assert!(parser.parse("a b b")?.is_empty());
/// let tree = parser.parse("a b a b")?.best()?.unwrap().tree;
/// assert_eq!(tree.bracketed(grammar.backbone()), "(S (A a (A b)) (A a (A b)))");
/// assert_eq!(grammar.labels(&tree).unwrap()[1], "A[N=[S=0]]");
/// # Ok::<(), lcfst::Error>(())
/// ```
#[derive(Debug)]
pub struct FeatureParser {
    prepared: Prepared,
    source: Source<Log>,
    lookahead: Lookahead,
    vocabulary: Vocabulary,
    /// For each name, the rules that begin with a word, sorted by it, and the others.
    by_word: Rows<(Word, RuleId)>,
    others: Rows<RuleId>,
    limits: Limits,
}

impl FeatureParser {
    /// Prepares a grammar.
    pub fn new(grammar: &FeatureGrammar, limits: &Limits) -> Result<Self> {
        let (prepared, backbone) = (grammar.prepared()?.predict(grammar)?, &grammar.backbone);
        let first_word = |rule: RuleId| backbone.rule(rule).rhs.first().and_then(|symbol| symbol.word());
        let by_word = prepared.by_name.iter().map(|rules| {
            let mut rules: Vec<_> = rules.iter().filter_map(|&rule| Some((first_word(rule)?, rule))).collect();
            rules.sort_unstable();
            rules
        });
        Ok(Self {
            by_word: by_word.collect(),
            others: prepared
                .by_name
                .iter()
                .map(|it| it.iter().copied().filter(|&it| first_word(it).is_none()))
                .collect(),
            source: Source { grammar: backbone.map_weights(|weight| Log(weight.cost())), trees: None },
            lookahead: Lookahead::new(backbone),
            vocabulary: Vocabulary::new(backbone),
            limits: limits.clone(),
            prepared,
        })
    }

    /// All parses of a sentence, as trees of the backbone. Two that use different rules are two trees, unless one
    /// rule only repeats the other, perhaps with atoms in place of its variables.
    pub fn parse(&self, sentence: &str) -> Result<Forest<'_, Log>> {
        self.parse_counting(sentence, &Cell::new(0))
    }

    /// The same, and it adds its unifications to `work`.
    pub(crate) fn parse_counting(&self, sentence: &str, work: &Cell<usize>) -> Result<Forest<'_, Log>> {
        self.vocabulary.parse(sentence, (&self.source, &self.limits), |input, forest| {
            let deduction = Deduction::new(&self.prepared, self.limits.max_categories);
            let (waiting, advanced, concluded, items, phrases, empty, queues) = Default::default();
            let mut chart = Chart {
                parser: self,
                input,
                forest,
                deduction,
                waiting,
                advanced,
                concluded,
                items,
                phrases,
                empty,
                queues,
            };
            chart.run().inspect(|_| work.set(work.get() + chart.deduction.work))
        })
    }
}

/// A stage with its words, which ends where the parser is.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Item {
    stage: u32,
    /// The symbols of its rule that are done.
    dot: u32,
    from: u32,
}

struct Chart<'a> {
    parser: &'a FeatureParser,
    input: &'a Input,
    forest: &'a mut ForestBuilder,
    deduction: Deduction<'a>,
    /// For a position and a name that is predicted there, the items that want it, with their nodes.
    waiting: FxHashMap<(u32, Nonterminal), Vec<(Item, u32)>>,
    advanced: FxHashMap<(u32, u32), Option<u32>>,
    concluded: FxHashMap<u32, Option<u32>>,
    /// The nodes of what ends at this position: items, and categories with their starts.
    items: FxHashMap<Item, u32>,
    phrases: FxHashMap<(u32, u32), u32>,
    /// For each name, its categories that have no words here, with their nodes.
    empty: FxHashMap<Nonterminal, Vec<(u32, u32)>>,
    /// What is still to do at this position, and after the next word.
    queues: [Vec<(Item, u32)>; 2],
}

impl Chart<'_> {
    fn run(&mut self) -> Result<Option<u32>> {
        let start = self.parser.source.grammar.start();
        self.predict(start, 0);
        for at in 0..=self.input.len() as u32 {
            self.items.clear();
            self.phrases.clear();
            self.empty.clear();
            while let Some((item, node)) = self.queues[0].pop() {
                self.forest.check()?;
                self.extend(item, node, at)?;
            }
            self.queues.swap(0, 1);
        }
        let mut whole: Vec<_> =
            self.phrases.iter().filter(|((_, from), _)| *from == 0).map(|(it, &node)| (it.0, node)).collect();
        whole.sort_unstable();
        whole.retain(|&(category, _)| self.deduction.is_sentence(category));
        let root = (!whole.is_empty()).then(|| self.forest.node());
        root.iter().for_each(|&root| whole.iter().for_each(|it| self.forest.edge(root, [it.1, NONE], Label::Nothing)));
        Ok(root)
    }

    fn predict(&mut self, name: Nonterminal, at: u32) -> &mut Vec<(Item, u32)> {
        self.waiting.entry((at, name)).or_insert_with(|| {
            let by_word = &self.parser.by_word[name.0];
            let lexical = self.input.scans[at].iter().flat_map(|scan| {
                let rules = by_word[by_word.partition_point(|it| it.0 < scan.word)..].iter();
                rules.take_while(|it| it.0 == scan.word).map(|it| it.1)
            });
            let rules = self.parser.others[name.0].iter().copied().chain(lexical);
            self.queues[0].extend(rules.map(|rule| (Item { stage: rule.0, dot: 0, from: at }, NONE)));
            Vec::new()
        })
    }

    fn extend(&mut self, item: Item, node: u32, at: u32) -> Result<()> {
        let (Self { parser, input, .. }, (rule, _)) = (&*self, self.deduction.progress(item.stage));
        let (rule, lookahead, input) = (parser.source.grammar.rule(rule), &parser.lookahead, *input);
        match rule.rhs.get(item.dot as usize).copied() {
            Some(Symbol::Word(word)) if input.scans[at].iter().any(|scan| scan.word == word) => {
                self.queues[1].push((Item { dot: item.dot + 1, ..item }, node));
            }
            Some(Symbol::Nonterminal(name)) if lookahead.predictions(input, at)(name) => {
                self.predict(name, at).push((item, node));
                for (category, phrase) in self.empty.get(&name).cloned().unwrap_or_default() {
                    self.combine((item, node), (category, phrase))?;
                }
            }
            None if lookahead.may_end(rule.lhs, input, at) => self.complete(item, node, rule.id, rule.lhs, at)?,
            _ => {}
        }
        Ok(())
    }

    fn complete(&mut self, item: Item, node: u32, rule: RuleId, name: Nonterminal, at: u32) -> Result<()> {
        let known = self.concluded.get(&item.stage).copied();
        let category = known.map_or_else(|| self.deduction.conclude(item.stage, name), Ok)?;
        self.concluded.insert(item.stage, category);
        let Some(category) = category else { return Ok(()) };
        if let Some(&phrase) = self.phrases.get(&(category, item.from)) {
            self.forest.edge(phrase, [node, NONE], Label::Rule(rule));
            return Ok(());
        }
        let phrase = self.forest.join([node, NONE], Label::Rule(rule));
        self.phrases.insert((category, item.from), phrase);
        if item.from == at {
            self.empty.entry(name).or_default().push((category, phrase));
        }
        let waiting = std::mem::take(self.predict(name, item.from));
        waiting.iter().try_for_each(|&waiting| self.combine(waiting, (category, phrase)))?;
        *self.predict(name, item.from) = waiting;
        Ok(())
    }

    #[inline]
    fn combine(&mut self, (item, node): (Item, u32), (category, phrase): (u32, u32)) -> Result<()> {
        if !self.deduction.may_take(item.stage, category) {
            return Ok(());
        }
        let known = self.advanced.get(&(item.stage, category)).copied();
        let stage = known.map_or_else(|| self.deduction.advance(item.stage, category), Ok)?;
        self.advanced.insert((item.stage, category), stage);
        let Some(stage) = stage else { return Ok(()) };
        let item = Item { stage, dot: item.dot + 1, from: item.from };
        let longer = *self.items.entry(item).or_insert_with(|| {
            let longer = self.forest.node();
            self.queues[0].push((item, longer));
            longer
        });
        self.forest.edge(longer, [node, phrase], Label::Nothing);
        Ok(())
    }
}

//! Writing a closure out as plain rules.
//!
//! A rule is a path through its stages. The categories that lead from one stage to the same next one become
//! one nonterminal, and so do many ways to a stage. Neither shows in a tree.

use rustc_hash::FxHashMap;

use super::Closure;
use crate::feature::graph::{Heap, Speller};
use crate::grammar::{Grammar, Nonterminal, Origin, Symbol};
use crate::semiring::Real;
use crate::support::{Rows, SliceSet};
use crate::{Error, Limit, Limits, Result};

/// A stage that has more ways to it, and is not the last, gets a nonterminal.
const MOST_WAYS: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Meaning {
    Category(u32),
    /// Any of a set of categories.
    Choice(u32),
    Stage(u32),
}

struct Writer<'a> {
    closure: &'a Closure<'a>,
    /// For each stage, the earlier ones and the categories that lead to it, sorted.
    incoming: Rows<(u32, u32)>,
    /// For each stage, its number of ways, where a stage with a nonterminal counts as one.
    ways: Vec<usize>,
    choices: SliceSet<u32>,
    grammar: Grammar,
    known: FxHashMap<Meaning, Nonterminal>,
    todo: Vec<(Meaning, Nonterminal)>,
}

impl Closure<'_> {
    /// The rules that the start reaches.
    pub fn grammar(&mut self, limits: &Limits) -> Result<Grammar> {
        let (backbone, count) = (&self.features.backbone, self.deduction.categories.len());
        let makers = Rows::group(count, self.conclusions.iter().copied());
        let is_sentence = |it: &u32| self.deduction.name(*it) == backbone.start() && self.deduction.is_sentence(*it);
        let sentences: Vec<u32> = makers.ids().filter(|&it| !makers[it].is_empty()).filter(is_sentence).collect();
        if sentences.is_empty() {
            backbone.check_not_empty()?;
            let nonterminal = backbone.name(backbone.start()).to_owned();
            return Err(Error::EmptyLanguage {
                cause: format!("the features clash in every tree of {nonterminal}"),
                nonterminal,
            });
        }
        self.steps.sort_unstable();
        let incoming = Rows::group(self.stages as usize, self.steps.iter().map(|&[from, to, by]| (to, (from, by))));
        let (choices, known, todo) = Default::default();
        let ways = self.ways(&incoming);
        let grammar = backbone.with_words_only();
        let mut writer = Writer { closure: self, incoming, ways, choices, grammar, known, todo };
        let start = writer.any_of(&sentences);
        writer.grammar.set_start(start);
        let mut done = 0;
        while let Some(&(meaning, lhs)) = writer.todo.get(done) {
            match meaning {
                Meaning::Category(category) => makers[category].iter().for_each(|&stage| writer.add_paths(lhs, stage)),
                Meaning::Stage(stage) => writer.add_paths(lhs, stage),
                Meaning::Choice(choice) => writer.add_choices(lhs, choice),
            }
            Limit::Rules.check(writer.grammar.rules().len(), limits.max_rules)?;
            done += 1;
        }
        Ok(writer.grammar)
    }

    fn ways(&self, incoming: &Rows<(u32, u32)>) -> Vec<usize> {
        let (mut ways, mut order) = (vec![1; incoming.len()], Vec::from_iter(incoming.ids()));
        order.sort_by_key(|&stage| self.deduction.progress(stage).1);
        for stage in order.into_iter().filter(|&stage| !incoming[stage].is_empty()) {
            let earlier = incoming[stage].chunk_by(|a, b| a.0 == b.0).map(|steps| ways[steps[0].0 as usize]);
            ways[stage as usize] = earlier.map(|ways| if ways > MOST_WAYS { 1 } else { ways }).sum();
        }
        ways
    }
}

impl Writer<'_> {
    fn nonterminal(&mut self, meaning: Meaning) -> Nonterminal {
        if let Some(&known) = self.known.get(&meaning) {
            return known;
        }
        let (deduction, backbone) = (&self.closure.deduction, &self.closure.features.backbone);
        let part = |name| (format!("{}<{}>", backbone.name(name), self.known.len()), Origin::Part);
        let (name, origin) = match meaning {
            Meaning::Category(category) => {
                let mut heap = Heap::default();
                let root = heap.loaded(&deduction.categories[category])[0];
                (Speller::new(&heap, &deduction.prepared.symbols).category(root), Origin::Instance)
            }
            Meaning::Choice(choice) => part(deduction.name(self.choices[choice][0])),
            Meaning::Stage(stage) => part(backbone.rule(deduction.progress(stage).0).lhs),
        };
        let nonterminal = self.grammar.add_fresh(name, origin);
        self.known.insert(meaning, nonterminal);
        self.todo.push((meaning, nonterminal));
        nonterminal
    }

    fn any_of(&mut self, categories: &[u32]) -> Nonterminal {
        let meaning = match categories {
            &[category] => Meaning::Category(category),
            _ => Meaning::Choice(self.choices.insert(categories).0),
        };
        self.nonterminal(meaning)
    }

    fn add_choices(&mut self, lhs: Nonterminal, choice: u32) {
        for at in 0..self.choices[choice].len() {
            let child = self.nonterminal(Meaning::Category(self.choices[choice][at]));
            self.grammar.add_rule(lhs, [child.into()], Real(1.0));
        }
    }

    /// A rule for each way to the stage. Each stage stands for its children and the words up to the next.
    fn add_paths(&mut self, lhs: Nonterminal, last: u32) {
        let (rule, _) = self.closure.deduction.progress(last);
        let rule = self.closure.features.backbone.rule(rule);
        let words: Vec<&[Symbol]> = rule.rhs.split(|symbol| symbol.nonterminal().is_some()).collect();
        let is_whole = self.closure.deduction.progress(last).1 + 1 == words.len();
        let mut todo = vec![(last, Vec::new())];
        while let Some((stage, mut backwards)) = todo.pop() {
            let found = self.closure.deduction.progress(stage).1;
            if stage != last && self.ways[stage as usize] > MOST_WAYS {
                backwards.push(self.nonterminal(Meaning::Stage(stage)).into());
            } else {
                backwards.extend(words[found].iter().rev());
                if found > 0 {
                    for steps in self.incoming[stage].to_vec().chunk_by(|a, b| a.0 == b.0) {
                        let child = self.any_of(&Vec::from_iter(steps.iter().map(|step| step.1)));
                        todo.push((steps[0].0, [&backwards[..], &[child.into()]].concat()));
                    }
                    continue;
                }
            }
            self.grammar.add_rule(lhs, backwards.into_iter().rev(), if is_whole { *rule.weight } else { Real(1.0) });
        }
    }
}

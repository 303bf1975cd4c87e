//! A grammar's rules as a network, in which those of one nonterminal share their beginnings and their ends.

use super::{Arc, Rtn, Tables};
use crate::grammar::{Grammar, Nonterminal, Rule, RuleId, Symbol, derivable};
use crate::parse::forest::GARBAGE;
use crate::semiring::{Semiring, Tropical};
use crate::support::{Rows, SliceSet};

/// The grammar with the cost of each weight in its place.
pub(super) fn with_tropical_costs<W: Semiring>(grammar: &Grammar<W>) -> Grammar<Tropical> {
    grammar.map_weights(|it| if it.is_zero() { Tropical::zero() } else { Tropical(it.as_cost()) })
}

/// The network of a grammar's rules that are not empty. Its categories are the nonterminals.
#[derive(Debug)]
pub(super) struct RuleNetwork {
    pub tables: Tables,
    /// For each nonterminal, its rules in the order of their symbols. Of equal ones, only the cheapest is here.
    rules: Rows<RuleId>,
}

impl RuleNetwork {
    pub fn with_costs<W: Semiring>(grammar: &Grammar<W>) -> Self {
        Self::new(grammar, &derivable::useful_rules(grammar), true)
    }

    /// The tables of the `chosen` rules. Without costs, more of them have equal ends.
    pub fn tables<W: Semiring>(grammar: &Grammar<W>, chosen: &[bool]) -> Tables {
        Self::new(grammar, chosen, false).tables
    }

    fn new<W: Semiring>(grammar: &Grammar<W>, chosen: &[bool], with_costs: bool) -> Self {
        let cost = |rule: Rule<'_, W>| if with_costs { rule.weight.as_cost() } else { 0.0 };
        let kept = grammar.rules().filter(|rule| chosen[rule.id.index()] && !rule.rhs.is_empty());
        let by_lhs = Rows::group(grammar.nonterminal_count(), kept.map(|rule| (rule.lhs.0, rule.id)));
        let categories = grammar.nonterminal_count() as u32;
        let rtn = Rtn {
            categories,
            start: grammar.start().0,
            words: grammar.words().len(),
            wildcard: grammar.wildcard().map(|word| word.0),
            owner: (0..categories).collect(),
            ..Rtn::default()
        };
        let garbage = if with_costs { GARBAGE } else { 0.0 };
        let (open, starts, shapes, shape) = Default::default();
        let mut builder = Builder { rtn, garbage, open, starts, shapes, shape };
        let (mut rules, mut own) = (Rows::default(), Vec::new());
        for (category, ids) in (0..).zip(by_lhs.iter()) {
            own.clear();
            own.extend(ids.iter().map(|&id| (grammar.rule(id).rhs, cost(grammar.rule(id)), id)));
            own.sort_unstable_by(|a, b| a.0.cmp(b.0).then(a.1.total_cmp(&b.1)).then(a.2.cmp(&b.2)));
            own.dedup_by_key(|(rhs, ..)| *rhs);
            builder.add(category, own.iter().map(|&(rhs, cost, _)| (rhs, cost)));
            rules.push(own.iter().map(|&(.., id)| id));
        }
        Self { tables: Tables::new(builder.rtn), rules }
    }

    /// The rule behind a path through a nonterminal's automaton.
    pub(super) fn rule<W: Semiring>(&self, grammar: &Grammar<W>, lhs: Nonterminal, rhs: &[Symbol]) -> RuleId {
        let rules = &self.rules[lhs.0];
        rules[rules.binary_search_by_key(&rhs, |&id| grammar.rule(id).rhs).expect("each path is a rule")]
    }
}

/// Daciuk's construction of a minimal automaton from sorted strings: a state is done once the next rule leaves its
/// path, and is then replaced by any equal one. Costs move towards the entry, so that more ends are equal.
struct Builder {
    rtn: Rtn,
    /// What the wildcard costs, so that it loses ties.
    garbage: f64,
    /// The arcs of the states on the last rule's path, and where those of each begin.
    open: Vec<(Symbol, u32, f64)>,
    starts: Vec<usize>,
    /// The arcs of each state that is done. They lead to its category's return, so categories share no state.
    shapes: SliceSet<u64>,
    shape: Vec<u64>,
}

impl Builder {
    fn add<'g>(&mut self, category: u32, rules: impl Iterator<Item = (&'g [Symbol], f64)>) {
        let mut previous: &[Symbol] = &[];
        self.starts.push(0);
        for (rhs, cost) in rules {
            self.close(category, previous, rhs.iter().zip(previous).take_while(|(a, b)| a == b).count());
            self.starts.resize(rhs.len(), self.open.len());
            self.open.push((rhs[rhs.len() - 1], category, cost));
            self.starts.push(self.open.len());
            previous = rhs;
        }
        self.close(category, previous, 0);
        self.starts.clear();
        self.emit(category, 0);
        self.open.clear();
    }

    /// Finishes the states of a rule's path that lie behind more than `shared` symbols.
    fn close(&mut self, category: u32, path: &[Symbol], shared: usize) {
        for &symbol in path[shared..].iter().rev() {
            let start = self.starts.pop().expect("the path has a state after each symbol");
            let Some(least) = self.open[start..].iter().map(|arc| arc.2).min_by(f64::total_cmp) else { continue };
            self.shape.clear();
            for (symbol, next, cost) in &mut self.open[start..] {
                *cost -= least;
                let code =
                    symbol.word().map_or_else(|| symbol.nonterminal().map_or(0, |it| 2 * it.0 + 1), |it| 2 * it.0);
                self.shape.extend([u64::from(code) << 32 | u64::from(*next), cost.to_bits()]);
            }
            let (number, is_new) = self.shapes.insert(&self.shape);
            let state = self.rtn.categories + number;
            if is_new {
                self.rtn.owner.push(category);
                self.emit(state, start);
            }
            self.open.truncate(start);
            self.open.push((symbol, state, least));
        }
    }

    fn emit(&mut self, state: u32, start: usize) {
        for &(symbol, next, cost) in &self.open[start..] {
            match symbol {
                Symbol::Word(word) => {
                    let cost = if Some(word.0) == self.rtn.wildcard { cost + self.garbage } else { cost };
                    self.rtn.reads.push((state, Arc { symbol: word.0, next, push: 0, cost }));
                }
                Symbol::Nonterminal(callee) => {
                    self.rtn.calls.push((state, Arc { symbol: callee.0, next, push: 0, cost }))
                }
            }
        }
    }
}

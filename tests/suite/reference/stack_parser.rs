//! Johnson's top-down parser for LC₄, with every stack listed.

use std::collections::{BTreeMap, BTreeSet};

use lcfst::transform::Binarization;

use super::SUM;
use super::language::Language;
use super::toy::{Sym, Toy, ToyRule, WORDS};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Item {
    /// The pair category: a goal, and the corner of it that has been found.
    Pair(usize, Sym),
    /// The start symbol, or a symbol of a rule that is longer than two.
    Predicted(Sym),
}

/// Each stack, with its top last, and the sum of the ways to it.
type Stacks = BTreeMap<Vec<Item>, f64>;

/// Equations (7) to (10). Equal prefixes are one category, and so are equal suffixes.
pub fn binarize(toy: &Toy, strategy: Binarization) -> Toy {
    let mixed = strategy == Binarization::Mixed;
    let lexical = toy.lexical();
    // Under mixed binarization, category `n` on a left branch is `n + toy.categories`.
    let sided = |symbol: Sym, left: bool| match symbol {
        Sym::Category(n) if mixed && left && !lexical[n] => Sym::Category(n + toy.categories),
        other => other,
    };
    let mut out = Toy { categories: 2 * toy.categories, rules: Vec::new() };
    let mut helpers = BTreeMap::new();
    for (rule, on_left) in toy.rules.iter().flat_map(|rule| [(rule, false), (rule, true)]) {
        if on_left && (!mixed || lexical[rule.lhs]) {
            continue;
        }
        let to_the_left = if mixed { on_left } else { strategy == Binarization::Left };
        let last = rule.rhs.len().saturating_sub(1);
        let side = |at| if last == 0 { on_left } else { at == 0 || (at < last && !to_the_left) };
        let mut rhs: Vec<Sym> = rule.rhs.iter().enumerate().map(|(at, &symbol)| sided(symbol, side(at))).collect();
        while rhs.len() > 2 {
            let at = if to_the_left { 0 } else { rhs.len() - 2 };
            let joined: Vec<Sym> = rhs.drain(at..at + 2).collect();
            let helper = *helpers.entry((to_the_left, joined.clone())).or_insert_with(|| {
                out.rules.push(ToyRule { lhs: out.categories, rhs: joined, weight: 1.0 });
                out.categories += 1;
                out.categories - 1
            });
            rhs.insert(at, Sym::Category(helper));
        }
        out.rules.push(ToyRule { lhs: rule.lhs + if on_left { toy.categories } else { 0 }, rhs, weight: rule.weight });
    }
    out
}

pub struct StackParser<'t, F> {
    toy: &'t Toy,
    lexical: Vec<bool>,
    /// For each word, the terminals that it can be, with their weights.
    terminals: Vec<Vec<(Sym, f64)>>,
    /// The paper's filter: each goal with its proper left corners.
    corners: BTreeSet<(usize, Sym)>,
    allowed: F,
}

impl<'t, F: FnMut(&[Item]) -> bool> StackParser<'t, F> {
    /// The sum over the parses whose stacks are all `allowed`. For binary rules the moves are the
    /// schemata (6.a) to (6.m); for longer ones they are those of LC₂, one word at a time.
    pub fn language(toy: &'t Toy, longest: usize, allowed: F) -> Language {
        let lexical = toy.lexical();
        let single_words = Language::of_each_category(toy, SUM, 1);
        let terminals = (0..WORDS.len()).map(|word| {
            let categories = (0..toy.categories).filter(|&n| lexical[n] && single_words[n].0[1][word] > 0.0);
            categories.map(|n| (Sym::Category(n), single_words[n].0[1][word])).chain([(Sym::Word(word), 1.0)]).collect()
        });
        let terminals = terminals.collect();
        let mut parser = Self { toy, lexical, terminals, corners: BTreeSet::new(), allowed };
        let mut todo: Vec<_> = (0..toy.categories).map(|goal| (goal, goal)).collect();
        while let Some((goal, parent)) = todo.pop() {
            for corner in parser.rules().filter(|rule| rule.lhs == parent).filter_map(|rule| rule.rhs.first()) {
                if let (true, Sym::Category(corner)) = (parser.corners.insert((goal, *corner)), corner) {
                    todo.push((goal, *corner));
                }
            }
        }
        let mut language = Language::empty(longest);
        parser.explore(Stacks::from([(vec![Item::Predicted(Sym::Category(0))], 1.0)]), (0, 0), &mut language);
        language
    }

    fn rules(&self) -> impl Iterator<Item = &'t ToyRule> + use<'t, F> {
        let lexical = self.lexical.clone();
        self.toy.rules.iter().filter(move |rule| !lexical[rule.lhs])
    }

    fn explore(&mut self, stacks: Stacks, (length, at): (usize, usize), language: &mut Language) {
        let (mut all, mut fresh) = (stacks.clone(), stacks);
        // Cycles of moves without a word lose weight each time round.
        while fresh.iter().any(|(stack, weight)| *weight > 1e-11 * all[stack]) {
            fresh = self.step(&fresh, None);
            fresh.iter().for_each(|(stack, weight)| *all.entry(stack.clone()).or_default() += weight);
        }
        language.0[length][at] = all.get(&Vec::new()).copied().unwrap_or(0.0);
        if length + 1 < language.0.len() && !all.is_empty() {
            for word in 0..WORDS.len() {
                let next = self.step(&all, Some(word));
                self.explore(next, (length + 1, at * WORDS.len() + word), language);
            }
        }
    }

    /// One move from each stack, which reads this word or none.
    fn step(&mut self, stacks: &Stacks, word: Option<usize>) -> Stacks {
        let mut moved = Vec::new();
        for (stack, &weight) in stacks {
            match stack.split_last() {
                None => {}
                Some((&Item::Predicted(symbol), below)) => self.begin(symbol, below, weight, word, &mut moved),
                Some((&Item::Pair(goal, corner), below)) => {
                    for rule in self.rules().filter(|rule| rule.rhs.first() == Some(&corner)) {
                        let onward = self.pair(goal, Sym::Category(rule.lhs)).map(Some);
                        for waiting in onward.into_iter().chain((rule.lhs == goal).then_some(None)) {
                            let later = rule.rhs.iter().skip(2).rev().map(|&symbol| Item::Predicted(symbol));
                            let stack: Vec<Item> = below.iter().copied().chain(waiting).chain(later).collect();
                            match rule.rhs.get(1) {
                                Some(&second) => self.begin(second, &stack, weight * rule.weight, word, &mut moved),
                                None if word.is_none() => moved.push((stack, weight * rule.weight)), // (6.d), (6.e)
                                None => {}
                            }
                        }
                    }
                }
            }
        }
        let mut next = Stacks::new();
        for (stack, weight) in moved.into_iter().filter(|(stack, _)| (self.allowed)(stack)) {
            *next.entry(stack).or_default() += weight;
        }
        next
    }

    fn pair(&self, goal: usize, corner: Sym) -> Option<Item> {
        self.corners.contains(&(goal, corner)).then_some(Item::Pair(goal, corner))
    }

    /// The ways to start on a predicted symbol.
    fn begin(&self, symbol: Sym, below: &[Item], weight: f64, word: Option<usize>, out: &mut Vec<(Vec<Item>, f64)>) {
        let mut push =
            |top: Option<Item>, own: f64| out.push((below.iter().copied().chain(top).collect(), weight * own));
        let terminals = word.map_or(&[][..], |word| &self.terminals[word]);
        match symbol {
            Sym::Category(goal) if !self.lexical[goal] => {
                // (6.a), (6.h), (6.i)
                for &(terminal, own) in terminals {
                    self.pair(goal, terminal).into_iter().for_each(|pair| push(Some(pair), own));
                }
                for empty in self.rules().filter(|rule| rule.rhs.is_empty() && word.is_none()) {
                    // (6.b), (6.j), (6.k)
                    self.pair(goal, Sym::Category(empty.lhs)).into_iter().for_each(|it| push(Some(it), empty.weight));
                    if empty.lhs == goal {
                        push(None, empty.weight); // (6.c), (6.l), (6.m)
                    }
                }
            }
            // (6.f), (6.g)
            _ => terminals.iter().filter(|(terminal, _)| *terminal == symbol).for_each(|&(_, own)| push(None, own)),
        }
    }
}

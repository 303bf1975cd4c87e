//! Taking a tree forward through any [`Stage`].
//!
//! The instructions of the new rules are themselves a grammar, whose words are the old rules. A new
//! tree is thus a parse of the old tree's postorder, which Earley's algorithm finds. A call that
//! ends its rule returns straight to its caller's caller, so right recursion takes linear time too.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Op, Stage};
use crate::grammar::{Nonterminal, RuleId, Tree};
use crate::support::Rows;

/// A new rule, of whose instructions `done` have been matched.
#[derive(Clone, Copy)]
struct Item {
    rule: RuleId,
    done: usize,
    call: usize,
    /// The item before the last instruction, or for a new item the one that ended by calling it.
    before: Option<usize>,
    /// The last item of the child that was just matched.
    child: Option<usize>,
}

/// One nonterminal that is sought at one place.
#[derive(Default)]
struct Call {
    waiting: Vec<usize>,
    /// Where it last ended, and with which item.
    ended: Option<(usize, usize)>,
}

pub(super) fn forward(stage: &Stage, start: Nonterminal, tree: &Tree) -> Option<Tree> {
    let old = tree.postorder();
    let mut chart = Chart {
        stage,
        rules: usable_rules(stage, old),
        items: Vec::new(),
        calls: vec![Call::default()],
        called: FxHashMap::default(),
        predicted: FxHashSet::default(),
        advanced: FxHashSet::default(),
    };
    chart.predict(start, 0, None);
    let mut next = 0;
    for place in 0..=old.len() {
        let mut matched = Vec::new();
        while let Some(&item) = chart.items.get(next) {
            match stage.rules[item.rule.0][item.done..] {
                [] => chart.complete(next, place),
                [Op::Child(child)] => chart.predict(child, item.call, Some(next)),
                [Op::Child(child), ..] => chart.call(child, next, place),
                [Op::Rule(rule), ..] if old.get(place) == Some(&rule) => matched.push(next),
                _ => {}
            }
            next += 1;
        }
        chart.called.clear();
        chart.predicted.clear();
        chart.advanced.clear();
        matched.into_iter().for_each(|item| chart.advance(item, None));
    }
    let (_, last) = chart.calls[0].ended.filter(|&(place, _)| place == old.len())?;
    Some(chart.tree(last))
}

/// For each nonterminal, the rules that write nothing but rules of this tree.
fn usable_rules(stage: &Stage, old: &[RuleId]) -> Rows<RuleId> {
    let used: FxHashSet<RuleId> = old.iter().copied().collect();
    let is_usable = |op: &Op| match op {
        Op::Child(_) => true,
        Op::Rule(rule) => used.contains(rule),
        Op::Empty(_) | Op::Chain(..) => false,
    };
    let usable = stage.rules.ids().filter(|&rule| stage.rules[rule].iter().all(is_usable));
    let usable: Vec<_> = usable.map(|rule| (stage.lhs[rule as usize].0, RuleId(rule))).collect();
    Rows::group(usable.iter().map(|&(lhs, _)| lhs as usize + 1).max().unwrap_or(0), usable.iter().copied())
}

struct Chart<'s> {
    stage: &'s Stage,
    rules: Rows<RuleId>,
    items: Vec<Item>,
    calls: Vec<Call>,
    // The rest is of the current place alone.
    called: FxHashMap<Nonterminal, usize>,
    predicted: FxHashSet<(Nonterminal, usize)>,
    advanced: FxHashSet<(RuleId, usize, usize)>,
}

impl Chart<'_> {
    fn predict(&mut self, nonterminal: Nonterminal, call: usize, before: Option<usize>) {
        if nonterminal.index() < self.rules.len() && self.predicted.insert((nonterminal, call)) {
            self.items.extend(self.rules[nonterminal.0].iter().map(|&rule| Item {
                rule,
                done: 0,
                call,
                before,
                child: None,
            }));
        }
    }

    fn call(&mut self, nonterminal: Nonterminal, caller: usize, place: usize) {
        let call = *self.called.entry(nonterminal).or_insert_with(|| {
            self.calls.push(Call::default());
            self.calls.len() - 1
        });
        self.calls[call].waiting.push(caller);
        self.predict(nonterminal, call, None);
        if let Some((_, child)) = self.calls[call].ended.filter(|&(end, _)| end == place) {
            self.advance(caller, Some(child));
        }
    }

    fn complete(&mut self, item: usize, place: usize) {
        let call = self.items[item].call;
        if self.calls[call].ended.is_none_or(|(end, _)| end < place) {
            self.calls[call].ended = Some((place, item));
            (0..self.calls[call].waiting.len()).for_each(|at| self.advance(self.calls[call].waiting[at], Some(item)));
        }
    }

    fn advance(&mut self, before: usize, child: Option<usize>) {
        let item = self.items[before];
        if self.advanced.insert((item.rule, item.done, item.call)) {
            self.items.push(Item { done: item.done + 1, before: Some(before), child, ..item });
        }
    }

    fn tree(&self, last: usize) -> Tree {
        let (mut backwards, mut todo) = (Vec::new(), vec![last]);
        while let Some(item) = todo.pop().map(|at| self.items[at]) {
            backwards.extend((item.done == 0).then_some(item.rule));
            todo.extend(item.before.into_iter().chain(item.child));
        }
        let children = |rule: RuleId| self.stage.rules[rule.0].iter().filter(|op| matches!(op, Op::Child(_))).count();
        Tree::from_preorder(backwards.into_iter().rev(), children)
    }
}

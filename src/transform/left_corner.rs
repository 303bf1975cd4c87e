//! The left-corner transforms LC₁, LC₂ and LC₃ (Johnson 1996, §2 and §3).
//!
//! Only goals that the start symbol predicts are made, and for each only the pairs `A-X` where `X`
//! is a left corner of `A`. Those are the paper's filters: a trim grammar gives a trim result.

use rustc_hash::FxHashMap;

use super::Transformed;
use super::rewriter::Rewriter;
use super::tree_map::Op;
use crate::grammar::{Grammar, Nonterminal, Origin, Rule, RuleId, Symbol};
use crate::semiring::Semiring;
use crate::support::Rows;
use crate::support::graph::Components;
use crate::{Error, Limit, Limits, Result};

/// LC₁, schemata (2.a) to (2.d): a top-down parser for the result is a left-corner parser.
pub fn lc1<W: Semiring>(grammar: &Grammar<W>, limits: &Limits) -> Result<Transformed<W>> {
    left_corner(grammar, Ending::EmptyRule, &[], |_| true, |_, _| true, limits)
}

/// LC₂, schemata (4.a) to (4.e): LC₁ with tail calls, so that right recursion needs no stack.
///
/// ```
/// let grammar = lcfst::formats::nltk::parse("S -> S 'b' | 'a'")?;
/// let result = lcfst::transform::lc2(&grammar, &lcfst::Limits::default())?.grammar;
/// let mut rules: Vec<_> = result.rules().map(|rule| result.describe(rule.id)).collect();
/// rules.sort();
/// assert_eq!(rules, ["S -> 'a' S-a", "S-S -> 'b'", "S-S -> 'b' S-S", "S-a ->", "S-a -> S-S"]);
/// # Ok::<(), lcfst::Error>(())
/// ```
pub fn lc2<W: Semiring>(grammar: &Grammar<W>, limits: &Limits) -> Result<Transformed<W>> {
    left_corner(grammar, Ending::TailCall, &[], |_| true, |_, _| true, limits)
}

/// LC₃, schemata (5.a) to (5.g): LC₂ of a grammar whose rules have at most two symbols.
pub fn lc3<W: Semiring>(grammar: &Grammar<W>, limits: &Limits) -> Result<Transformed<W>> {
    if let Some(rule) = grammar.rules().find(|rule| rule.rhs.len() > 2) {
        let rule = grammar.describe(rule.id);
        return Err(Error::Unsupported(format!("LC3 and LC4 need a binarized grammar, but it has {rule}")));
    }
    lc2(grammar, limits)
}

/// LC₂ that follows left corners only through left recursion and through the prefixes that
/// [`binarize`](super::binarize) made. Any other corner `X` is predicted whole: `A -> X A-X`.
///
/// So a goal copies only the rules of those that it is left-recursive with. The result has no left
/// recursion if the grammar has neither empty rules nor unary cycles.
pub fn selective_lc2<W: Semiring>(grammar: &Grammar<W>, limits: &Limits) -> Result<Transformed<W>> {
    selective_lc2_within(grammar, usize::MAX, limits)
}

/// The same, unless the goals would copy more than `spare` rules. Then the left recursions with the most goals are left
/// as they are, and their corners are predicted whole too.
pub(crate) fn selective_lc2_within<W: Semiring>(
    grammar: &Grammar<W>,
    spare: usize,
    limits: &Limits,
) -> Result<Transformed<W>> {
    let components = Components::new(&grammar.graph(Rule::first_child));
    let is_followed = affordable(grammar, &components, spare);
    let follow = |goal: Nonterminal, corner: Nonterminal| {
        (components.together(goal.0, corner.0) && is_followed[components.of[goal.index()] as usize])
            || grammar.origin_behind_copies(corner) == Origin::Prefix
    };
    let rewrite = |goal| grammar.origin_behind_copies(goal) != Origin::List;
    left_corner(grammar, Ending::TailCall, &[], rewrite, follow, limits)
}

/// For each component of the left-corner relation, whether its goals can each have its rules.
fn affordable<W: Semiring>(grammar: &Grammar<W>, components: &Components, mut spare: usize) -> Vec<bool> {
    let (mut is_goal, mut rules) = (vec![false; grammar.nonterminal_count()], vec![0usize; components.members.len()]);
    is_goal[grammar.start().index()] = true;
    for rule in grammar.rules() {
        rules[components.of[rule.lhs.index()] as usize] += 1;
        for (at, child) in rule.rhs.iter().enumerate().filter_map(|(at, it)| Some((at, it.nonterminal()?))) {
            is_goal[child.index()] |= at > 0 || !components.together(rule.lhs.0, child.0);
        }
    }
    let goals = |members: &[u32]| members.iter().filter(|&&member| is_goal[member as usize]).count();
    let mut order: Vec<(usize, usize)> = components.members.iter().map(goals).zip(0..).filter(|it| it.0 > 1).collect();
    order.sort_unstable();
    let mut is_affordable = vec![true; rules.len()];
    for (goals, component) in order {
        let left = spare.checked_sub((goals - 1).saturating_mul(rules[component]));
        (is_affordable[component], spare) = (left.is_some(), left.unwrap_or(spare));
    }
    is_affordable
}

/// How a goal is completed.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ending {
    /// By `A-A -> ε`.
    EmptyRule,
    /// By the goal's own rule, which leaves no pair behind.
    TailCall,
}

/// The goals are the start symbol, `more_goals`, and whatever they predict. Those that it does not
/// `rewrite` keep their rules, and a corner that a goal does not `follow` is predicted whole.
pub(super) fn left_corner<W: Semiring>(
    grammar: &Grammar<W>,
    ending: Ending,
    more_goals: &[Symbol],
    rewrite: impl Fn(Nonterminal) -> bool,
    follow: impl Fn(Nonterminal, Nonterminal) -> bool,
    limits: &Limits,
) -> Result<Transformed<W>> {
    let rules = grammar.rules_by_lhs();
    check_size(grammar, &rules, more_goals, |goal, corner| rewrite(goal) && follow(goal, corner), limits)?;
    let mut builder = Builder {
        grammar,
        rules,
        out: Rewriter::new(grammar, limits),
        ending,
        goals: Vec::new(),
        predicted: vec![false; grammar.nonterminal_count()],
        rhs: Vec::new(),
    };
    builder.predict(&[grammar.start().into()]);
    builder.predict(more_goals);
    let mut done = 0;
    while let Some(&goal) = builder.goals.get(done) {
        if rewrite(goal) {
            builder.goal(goal, |corner| follow(goal, corner))?;
        } else {
            builder.keep(goal)?;
        }
        done += 1;
    }
    Ok(builder.out.finish())
}

/// Each goal copies the rules of all the corners that it follows. Counting those is far quicker than
/// making them, so a result that must pass the limit is refused at once.
fn check_size<W: Semiring>(
    grammar: &Grammar<W>,
    rules: &Rows<RuleId>,
    more_goals: &[Symbol],
    follow: impl Fn(Nonterminal, Nonterminal) -> bool,
    limits: &Limits,
) -> Result<()> {
    let mut predicted = vec![false; grammar.nonterminal_count()];
    let mut followed_by = vec![None; grammar.nonterminal_count()];
    let (mut goals, mut copies) = (vec![grammar.start()], 0);
    goals.extend(more_goals.iter().filter_map(|goal| goal.nonterminal()));
    while let Some(goal) = goals.pop() {
        if std::mem::replace(&mut predicted[goal.index()], true) {
            continue;
        }
        let mut parents = vec![goal];
        while let Some(parent) = parents.pop() {
            if followed_by[parent.index()].replace(goal) == Some(goal) {
                continue;
            }
            copies += rules[parent.0].len();
            for (at, symbol) in rules[parent.0].iter().flat_map(|&id| grammar.rule(id).rhs.iter().enumerate()) {
                match symbol.nonterminal() {
                    Some(corner) if at == 0 && follow(goal, corner) => parents.push(corner),
                    other => goals.extend(other.filter(|it| !predicted[it.index()])),
                }
            }
        }
        Limit::Rules.check(copies, limits.max_rules)?;
    }
    Ok(())
}

struct Builder<'g, W> {
    grammar: &'g Grammar<W>,
    rules: Rows<RuleId>,
    out: Rewriter<W>,
    ending: Ending,
    goals: Vec<Nonterminal>,
    predicted: Vec<bool>,
    rhs: Vec<Symbol>,
}

impl<W: Semiring> Builder<'_, W> {
    fn predict(&mut self, symbols: &[Symbol]) {
        for goal in symbols.iter().filter_map(|symbol| symbol.nonterminal()) {
            if !std::mem::replace(&mut self.predicted[goal.index()], true) {
                self.goals.push(goal);
            }
        }
    }

    fn pair(&mut self, goal: Nonterminal, corner: Symbol) -> Nonterminal {
        self.out.joined(goal.into(), '-', corner, Origin::Pair { goal, corner })
    }

    fn keep(&mut self, goal: Nonterminal) -> Result<()> {
        for at in self.rules.range(goal.0) {
            let rule = self.grammar.rule(self.rules.items()[at]);
            self.predict(rule.rhs);
            self.out.replace(rule, goal, rule.rhs)?;
        }
        Ok(())
    }

    fn goal(&mut self, goal: Nonterminal, follow: impl Fn(Nonterminal) -> bool) -> Result<()> {
        let mut pairs = FxHashMap::default();
        if self.ending == Ending::EmptyRule {
            let whole = self.pair(goal, goal.into());
            pairs.insert(Symbol::from(goal), whole);
            self.out.helper_rule(whole, &[])?; // (2.d)
        }
        let (mut parents, mut rules) = (vec![goal], Vec::new());
        while let Some(parent) = parents.pop() {
            let first_rule = rules.len();
            rules.extend(self.rules[parent.0].iter().map(|&id| self.grammar.rule(id)));
            for &corner in rules[first_rule..].iter().filter_map(|rule| rule.rhs.first()) {
                if pairs.contains_key(&corner) {
                    continue;
                }
                let pair = self.pair(goal, corner);
                pairs.insert(corner, pair);
                match corner {
                    Symbol::Nonterminal(corner) if corner == goal && follow(goal) => {}
                    Symbol::Nonterminal(corner) if follow(corner) => parents.push(corner),
                    _ => {
                        self.predict(&[corner]);
                        self.out.helper_rule(goal, &[corner, pair.into()])?; // (2.a), (4.a)
                    }
                }
            }
        }
        for rule in rules {
            // An empty rule starts the goal; any other continues from its first symbol.
            let lhs = rule.rhs.first().map_or(goal, |corner| pairs[corner]);
            if let Some(&above) = pairs.get(&rule.lhs.into()).filter(|_| rule.lhs != goal || follow(goal)) {
                self.project(lhs, rule, Some(above))?; // (2.b), (2.c), (4.b), (4.d)
            }
            if self.ending == Ending::TailCall && rule.lhs == goal {
                self.project(lhs, rule, None)?; // (4.c), (4.e)
            }
        }
        Ok(())
    }

    /// Adds `lhs -> β above`, where `β` is what follows the rule's first symbol.
    fn project(&mut self, lhs: Nonterminal, rule: Rule<'_, W>, above: Option<Nonterminal>) -> Result<()> {
        let rest = rule.rhs.get(1..).unwrap_or_default();
        self.predict(rest);
        self.rhs.clear();
        self.rhs.extend(rest.iter().copied().chain(above.map(Symbol::from)));
        self.out.rule(lhs, &self.rhs, rule.weight.clone(), &[(rest.len(), Op::Rule(rule.id))])
    }
}

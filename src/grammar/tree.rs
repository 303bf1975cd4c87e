//! Derivation trees, stored flat so that a deep one needs no deep recursion.

use super::{Grammar, RuleId, Symbol, Word};
use crate::semiring::Semiring;

/// A derivation tree of one grammar. Methods panic when given another grammar.
///
/// ```
/// use lcfst::grammar::Tree;
///
/// let grammar = lcfst::formats::nltk::parse("S -> N 'runs'\nN -> 'Kim'")?;
/// let rules: Vec<_> = grammar.rules().map(|rule| rule.id).collect();
/// let tree = Tree::from_postorder(&grammar, vec![rules[1], rules[0]]).unwrap();
/// assert_eq!(tree.bracketed(&grammar), "(S (N Kim) runs)");
/// # Ok::<(), lcfst::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tree {
    pub(crate) postorder: Vec<RuleId>,
}

pub(crate) enum Visit {
    Open(RuleId),
    Word(Word),
    Close,
}

impl Tree {
    /// The tree with these rules, each after those of its children; `None` if they make no tree.
    pub fn from_postorder<W: Semiring>(grammar: &Grammar<W>, postorder: Vec<RuleId>) -> Option<Self> {
        let mut roots = Vec::new();
        for &id in &postorder {
            let rule = (id.index() < grammar.rules().len()).then(|| grammar.rule(id))?;
            if !rule.children().rev().all(|child| roots.pop() == Some(child)) {
                return None;
            }
            roots.push(rule.lhs);
        }
        (roots.len() == 1).then_some(Self { postorder })
    }

    /// The tree with these rules, each before those of its children, whose number `children` gives.
    pub(crate) fn from_preorder(rules: impl Iterator<Item = RuleId>, children: impl Fn(RuleId) -> usize) -> Self {
        let (mut postorder, mut open) = (Vec::new(), Vec::new());
        for rule in rules {
            open.push((rule, children(rule)));
            while let Some((whole, _)) = open.pop_if(|(_, missing)| *missing == 0) {
                postorder.push(whole);
                open.last_mut().into_iter().for_each(|(_, missing)| *missing -= 1);
            }
        }
        Self { postorder }
    }

    /// The rules, each after those of its children.
    pub fn postorder(&self) -> &[RuleId] {
        &self.postorder
    }

    /// The product of the rules' weights.
    pub fn weight<W: Semiring>(&self, grammar: &Grammar<W>) -> W {
        self.postorder.iter().fold(W::one(), |product, &id| product.times(grammar.rule(id).weight))
    }

    /// The words at the leaves, from left to right.
    pub fn words<W: Semiring>(&self, grammar: &Grammar<W>) -> Vec<Word> {
        let word = |visit| if let Visit::Word(word) = visit { Some(word) } else { None };
        self.visits(grammar).filter_map(word).collect()
    }

    /// The tree as `(S (NP Kim) (VP runs))`.
    pub fn bracketed<W: Semiring>(&self, grammar: &Grammar<W>) -> String {
        let mut text = String::new();
        for visit in self.visits(grammar) {
            match visit {
                Visit::Open(rule) => text.extend([" (", grammar.name(grammar.rule(rule).lhs)]),
                Visit::Word(word) => text.extend([" ", grammar.name(word)]),
                Visit::Close => text.push(')'),
            }
        }
        text.split_off(1)
    }

    /// Walks from right to left, where postorder read backwards names each node as it is met.
    pub(crate) fn visits<W: Semiring>(&self, grammar: &Grammar<W>) -> impl Iterator<Item = Visit> + use<W> {
        let mut rules = self.postorder.iter().rev();
        let mut visits = Vec::new();
        // `None` stands for a subtree that is still to be read.
        let mut todo = vec![None];
        while let Some(next) = todo.pop() {
            if let Some(visit) = next {
                visits.push(visit);
            } else if let Some(&id) = rules.next() {
                visits.push(Visit::Close);
                todo.push(Some(Visit::Open(id)));
                todo.extend(grammar.rule(id).rhs.iter().map(|symbol| match symbol {
                    Symbol::Word(word) => Some(Visit::Word(*word)),
                    Symbol::Nonterminal(_) => None,
                }));
            }
        }
        visits.into_iter().rev()
    }
}

//! What each symbol of a transformed rule puts on the stack of Johnson's parser.
//!
//! The network predicts most left corners instead of following them, so its own stack is not the one that the bounds
//! speak of. That one grows only under the later children of a node on a left branch (the paper's Figure 8). By now the
//! grammar has a separate copy of each nonterminal for left branches, so a push depends on nothing but the rule.
//!
//! [`goals`](super::goals) asks [`Pushes::of`] for each symbol as it makes the moves.

use rustc_hash::FxHashMap;

use super::PushMeaning;
use crate::approx::network::{CompiledBound, StackEffect, UNTRACKED};
use crate::grammar::{Grammar, Nonterminal, Symbol, derivable};
use crate::semiring::Semiring;
use crate::transform::sides;

/// A later child of a node: any but the first.
pub(super) struct Child<'r> {
    pub parent: Nonterminal,
    /// The first child, if this is the second.
    pub corner: Option<Symbol>,
    pub symbol: Symbol,
    /// The siblings after it, which are there only where rules are not binarized.
    pub later: &'r [Symbol],
}

pub(super) struct Pushes {
    pub meaning: PushMeaning,
    /// For each nonterminal, itself before the sides were told apart.
    category: Vec<u32>,
    /// For each nonterminal, whether it is a lexical category. The paper takes those as terminals.
    lexical: Vec<bool>,
    /// For each category, whether it self-embeds. No other can be in a pair that repeats.
    tracked: Vec<bool>,
    /// The start symbol, if it is tracked.
    root: u32,
    /// The number of each effect that has been met.
    effects: FxHashMap<StackEffect, u32>,
}

impl Pushes {
    /// `sided` is `unsided` with its copies for left branches. `unsided` is needed unless every push is to be zero.
    pub fn new<W: Semiring>(meaning: PushMeaning, unsided: Option<&Grammar<W>>, sided: &Grammar<W>) -> Self {
        let (mut category, mut lexical, mut tracked, mut root) = (Vec::new(), Vec::new(), Vec::new(), UNTRACKED);
        if let Some(grammar) = unsided {
            category.extend(sided.nonterminals().map(|it| sides::left_copy_of(grammar, sided, it).unwrap_or(it).0));
            lexical.extend(derivable::reaches_rule_of(sided, 2).into_iter().map(|branches| !branches));
            if let PushMeaning::Repeats(_) = meaning {
                tracked.resize(grammar.nonterminal_count(), false);
                grammar.recursion().self_embedding.iter().for_each(|category| tracked[category.index()] = true);
                root = if tracked[grammar.start().index()] { grammar.start().0 } else { UNTRACKED };
            }
        }
        Self { meaning, category, lexical, tracked, root, effects: FxHashMap::from_iter([(StackEffect::default(), 0)]) }
    }

    /// The push of the move that reads or calls this child.
    pub fn of(&mut self, child: &Child<'_>) -> u32 {
        if self.meaning == PushMeaning::Nothing {
            return 0;
        }
        let on_left_branch = self.on_left_branch(child.parent);
        let phrase = child.symbol.nonterminal().filter(|it| !self.lexical[it.index()]);
        if let PushMeaning::Repeats(_) = self.meaning {
            let effect = StackEffect {
                corner: child.corner.and_then(Symbol::nonterminal).and_then(|corner| self.tracked(corner)),
                waiting: self.tracked(child.parent).filter(|_| on_left_branch),
                predicted: child.later.iter().map(|&symbol| self.code(symbol)).collect(),
                // A callee that does not self-embed leaves the goal as it is, since none of its pairs is counted.
                goal: phrase.and_then(|goal| self.tracked(goal)),
            };
            let fresh = self.effects.len() as u32;
            return *self.effects.entry(effect).or_insert(fresh);
        }
        // A word, unlike a phrase, leaves no pair category of its own on top of what waits.
        let waiting = child.later.len() as u32 + u32::from(on_left_branch);
        match phrase {
            Some(_) => waiting,
            None if self.meaning == PushMeaning::Keep => 0,
            None => waiting.saturating_sub(1),
        }
    }

    /// Whether calling the last child of `parent` means nothing to the bound.
    pub fn tail_calls_are_free(&self, parent: Nonterminal) -> bool {
        match self.meaning {
            PushMeaning::Nothing => true,
            PushMeaning::Depth | PushMeaning::Keep => !self.on_left_branch(parent),
            PushMeaning::Repeats(_) => false,
        }
    }

    fn on_left_branch(&self, nonterminal: Nonterminal) -> bool {
        self.category[nonterminal.index()] != nonterminal.0
    }

    /// The bound on repeats, with the effects that the pushes number. Other bounds need nothing from here.
    pub fn into_compiled_bound(self) -> Option<CompiledBound> {
        let PushMeaning::Repeats(most) = self.meaning else { return None };
        let mut effects: Vec<_> = self.effects.into_iter().collect();
        effects.sort_unstable_by_key(|&(_, id)| id);
        Some(CompiledBound::Repeats {
            most,
            root: self.root,
            effects: effects.into_iter().map(|(effect, _)| effect).collect(),
        })
    }

    fn tracked(&self, nonterminal: Nonterminal) -> Option<u32> {
        Some(self.category[nonterminal.index()]).filter(|&category| self.tracked[category as usize])
    }

    /// A number for a symbol, which is the same on either side.
    fn code(&self, symbol: Symbol) -> u32 {
        match symbol {
            Symbol::Word(word) => 2 * word.0,
            Symbol::Nonterminal(nonterminal) => 2 * self.category[nonterminal.index()] + 1,
        }
    }
}

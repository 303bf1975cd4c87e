//! The top-down, bottom-up and simple forms (§1.5.3 and §1.7.1). Each conversion keeps the runs one to one.

use rustc_hash::FxHashMap;

use super::{Pda, StackSymbol, State};
use crate::semiring::Semiring;

/// The states in which some symbols have been popped, shared by all transitions that pop those first.
#[derive(Default)]
struct Popping(FxHashMap<(State, StackSymbol), State>);

impl Popping {
    /// Pops all but the deepest symbol, one at a time. Returns the state after that, and what is left to pop.
    fn all_but_one<'s, W: Semiring>(
        &mut self,
        pda: &mut Pda<W>,
        from: State,
        pop: &'s [StackSymbol],
    ) -> (State, &'s [StackSymbol]) {
        let (deepest, above) = pop.split_at(pop.len().min(1));
        let after = above.iter().rev().fold(from, |state, &symbol| {
            *self.0.entry((state, symbol)).or_insert_with(|| {
                let next = pda.fresh_state(from);
                pda.add_helper((state, &[symbol]), (next, &[]));
                next
            })
        });
        (after, deepest)
    }
}

impl<W: Semiring> Pda<W> {
    /// Whether each transition pops one symbol, and runs lead from one symbol to the empty stack.
    pub fn is_top_down(&self) -> bool {
        self.initial.stack.len() == 1 && self.last.stack.is_empty() && self.transitions().all(|it| it.pop.len() == 1)
    }

    /// Whether each transition pushes one symbol, and runs lead from the empty stack to one symbol.
    pub fn is_bottom_up(&self) -> bool {
        self.initial.stack.is_empty() && self.last.stack.len() == 1 && self.transitions().all(|it| it.push.len() == 1)
    }

    /// Whether each transition pops and pushes at most one symbol, and runs start and end with just one that no
    /// transition touches.
    pub fn is_simple(&self) -> bool {
        let bottom = &self.initial.stack[..];
        let is_plain = |symbols: &[StackSymbol]| symbols.len() <= 1 && symbols != bottom;
        bottom.len() == 1
            && self.last.stack == bottom
            && self.transitions().all(|it| is_plain(it.pop) && is_plain(it.push))
    }

    /// The [top-down](Self::is_top_down) form, with the same runs, at a size linear in this one's.
    #[must_use]
    pub fn to_top_down(&self) -> Self {
        self.top_down_with_lid().0
    }

    /// The [bottom-up](Self::is_bottom_up) form, in the same way.
    #[must_use]
    pub fn to_bottom_up(&self) -> Self {
        self.reversed().to_top_down().reversed()
    }

    /// The book copies a transition that pops nothing for each symbol. Here a *lid* always lies on top of the
    /// stack, if any such transition needs one to pop. It is returned too.
    pub(super) fn top_down_with_lid(&self) -> (Self, Option<StackSymbol>) {
        let (mut out, mut popping) = (self.without_transitions(), Popping::default());
        let lid = self.transitions().any(|it| it.pop.is_empty()).then(|| out.fresh_symbol("Top"));
        let covered = |symbols: &[StackSymbol]| Vec::from_iter(symbols.iter().copied().chain(lid));
        for transition in self.transitions() {
            let pop = covered(transition.pop);
            let from = popping.all_but_one(&mut out, transition.from, &pop);
            out.replace(transition, from, (transition.to, &covered(transition.push)));
        }
        let (first, last) = (covered(&self.initial.stack), covered(&self.last.stack));
        out.set_initial(self.initial.state, &first);
        if first.len() != 1 {
            let (state, symbol) = (out.fresh_state(self.initial.state), out.fresh_symbol("Start"));
            out.add_helper((state, &[symbol]), (self.initial.state, &first));
            out.set_initial(state, &[symbol]);
        }
        if !last.is_empty() {
            let from = popping.all_but_one(&mut out, self.last.state, &last);
            let end = out.fresh_state(self.last.state);
            out.add_helper(from, (end, &[]));
            out.set_accepting(end, &[]);
        }
        (out, lid)
    }

    /// The [simple](Self::is_simple) form, with the same runs, at a size linear in this one's.
    #[must_use]
    pub fn to_simple(&self) -> Self {
        if self.is_simple() {
            return self.clone();
        }
        let (mut out, mut popping) = (self.without_transitions(), Popping::default());
        // The state from which these symbols are pushed, one at a time, on the way to `to`.
        let pushing = |out: &mut Self, symbols: &[StackSymbol], to: State| {
            symbols.iter().rev().fold(to, |next, &symbol| {
                let state = out.fresh_state(to);
                out.add_helper((state, &[]), (next, &[symbol]));
                state
            })
        };
        for transition in self.transitions() {
            let (lowest, above) = transition.push.split_at(transition.push.len().min(1));
            let from = popping.all_but_one(&mut out, transition.from, transition.pop);
            let to = pushing(&mut out, above, transition.to);
            out.replace(transition, from, (to, lowest));
        }
        let (bottom, start) = (out.fresh_symbol("Bottom"), pushing(&mut out, &self.initial.stack, self.initial.state));
        let mut end = self.last.state;
        if !self.last.stack.is_empty() {
            let from = popping.all_but_one(&mut out, end, &self.last.stack);
            end = out.fresh_state(end);
            out.add_helper(from, (end, &[]));
        }
        out.set_initial(start, &[bottom]);
        out.set_accepting(end, &[bottom]);
        out
    }
}

//! Fetching the transitions of several sentences from memory at once, before each is answered by itself.
//!
//! A grammar with thousands of names has more transitions than the processor's cache holds. Waiting for them, one word
//! after another, is then most of the time that a cost or a tag takes. This changes no answer.

use super::Matcher;
use super::bimachine::END;
use crate::automata::division::Division;
use crate::automata::table::BATCH;

/// The transitions of more words would push each other out of the cache again.
const MOST_WORDS: usize = 64;

impl Matcher<'_> {
    /// Prepares the engines that are in use for up to a [`BATCH`] of sentences.
    pub(crate) fn prefetch(&mut self, sentences: &[Division]) {
        let mut steps = [[END; BATCH]; MOST_WORDS];
        let longest = sentences.iter().map(|it| it.words.len() + 1).max().unwrap_or(0);
        let steps = &mut steps[..longest.min(MOST_WORDS)];
        let set_classes = |steps: &mut [[u32; BATCH]], classes: &[u32]| {
            for (lane, sentence) in sentences.iter().enumerate() {
                steps.iter_mut().zip(&sentence.words).for_each(|(step, &word)| step[lane] = classes[word as usize]);
            }
        };
        let for_marks = self.mark_engines.as_mut().and_then(|engines| engines.bimachine.as_mut());
        let needs_verdicts = for_marks.is_none() || !self.machine.agrees_with_taggers();
        // The bimachine for costs gives the verdicts too.
        let for_costs = self.cost_bimachine.as_deref_mut().filter(|_| needs_verdicts && self.machine.is_weighted());
        if let Some(dfa) = self.dfa.as_ref().filter(|_| needs_verdicts && for_costs.is_none()) {
            set_classes(steps, &self.machine.classes.of);
            dfa.prefetch(steps);
        }
        for bimachine in for_costs.into_iter().chain(for_marks) {
            set_classes(steps, bimachine.classes());
            bimachine.prefetch(steps);
        }
    }
}

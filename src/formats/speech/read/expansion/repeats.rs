//! Repeats, as right-recursive rules and chains of optional ones.

use super::{Entry, Rules};
use crate::Limit;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Repeat {
    pub least: usize,
    pub most: Option<usize>,
    /// That of one more, wherever there is a choice.
    pub probability: Option<f64>,
}

impl Repeat {
    pub const OPTIONAL: Self = Self { least: 0, most: Some(1), probability: None };
}

impl Rules<'_> {
    /// Repeats the last item.
    pub fn repeat(&mut self, at: usize, repeat: Repeat) {
        if (repeat.least, repeat.most) == (1, Some(1)) {
            return;
        }
        // What is repeated is a sequence of its own, so no tag's span reaches into it or out of it.
        let mut body = self.symbols.split_off(self.item);
        body.iter_mut().enumerate().for_each(|(place, entry)| entry.span = entry.span.map(|span| span.min(place)));
        self.add_repeats(at, body, repeat);
        let group = self.groups.last_mut().expect("a group is open");
        if group.untagged > self.item {
            group.untagged = self.symbols.len();
        }
    }

    fn add_repeats(&mut self, at: usize, mut body: Vec<Entry>, Repeat { mut least, mut most, probability }: Repeat) {
        // SRGS 2.5: any number of repeats of a tag are one tag.
        if body.iter().all(|entry| self.document.grammar.tag(entry.symbol).is_some()) {
            (least, most) = (least.min(1), Some(most.unwrap_or(1).min(1)));
        }
        let copies = most.unwrap_or(least.saturating_add(1));
        if !self.allows_copies(at, most.unwrap_or(least), copies) {
            return;
        }
        if copies > 1 && body.len() > 1 && !self.has_void(&body) {
            let part = self.part(at);
            self.add_rule(part, &body, 1.0);
            body = vec![part.into()];
        }
        (0..least).for_each(|_| self.symbols.extend(&body));
        self.document.grammar.declares_weights |= probability.is_some() && copies > least;
        if most.is_none() && probability == Some(1.0) {
            self.warn(at, "a repeat with no end and the probability 1 never stops, so it cannot be spoken");
        }
        let (go_on, stop) = probability.map_or((1.0, 1.0), |probability| (probability, 1.0 - probability));
        let mut rest = None;
        for _ in least..copies {
            let part = self.part(at);
            let then = if most.is_none() { Some(part.into()) } else { rest };
            self.add_rule(part, &[&body[..], then.as_slice()].concat(), go_on);
            self.add_rule(part, &[], stop);
            rest = Some(Entry::from(part));
        }
        self.symbols.extend(rest);
    }

    /// Counts the rules that a short notation is about to make, and says whether the limits allow them.
    pub(super) fn allows_copies(&mut self, at: usize, written_count: usize, copies: usize) -> bool {
        let limits = &self.options.limits;
        self.copies = self.copies.saturating_add(copies);
        let allowed = Limit::Repeat.check(written_count, limits.max_repeat);
        let allowed = allowed.and(Limit::Rules.check(self.copies, limits.max_rules));
        allowed.map_err(|error| _ = self.too_large.get_or_insert((at, error))).is_ok()
    }
}

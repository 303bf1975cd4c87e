//! Forgetting the bottom of stacks, which makes a superset.

use super::sets::UNPINNED;
use super::{BOTTOM, Entry, FORGOTTEN, INCLUDE, StackSets, Tally};

impl<T: Tally> StackSets<T> {
    /// What a callee remembers of `waiting` after a call with this push, when `frames` are kept.
    ///
    /// A callee that forgets nothing must not blur who called it. So when such a callee is
    /// tail-called, a caller that was forgotten earlier is pinned to the hub given here.
    pub(super) fn remember(&mut self, waiting: Entry<T>, push: u32, frames: u32, pin: Option<u32>) -> Entry<T> {
        if waiting.state != INCLUDE {
            return if push == 0 { waiting } else { self.lower(Entry { note: push, ..waiting }, frames) };
        }
        let unpinned = |entry: &Entry<T>| entry.state == FORGOTTEN && entry.note == UNPINNED;
        if push == 0 && (pin.is_none() || !self.specials(waiting.below).any(unpinned)) {
            return waiting;
        }
        let mut entries = self.get(waiting.below).to_vec();
        for entry in &mut entries {
            *entry = match pin {
                Some(hub) if unpinned(entry) => Entry { note: hub, ..*entry },
                // The tail call leaves no entry of its own, so the one below carries its push.
                None if entry.has_state() => {
                    self.lower(Entry { note: entry.note.saturating_add(push), ..*entry }, frames)
                }
                _ => *entry,
            };
        }
        Entry { below: self.insert(&mut entries), ..waiting }
    }

    /// An entry with only as much under it as its own push leaves of `frames`.
    fn lower(&mut self, entry: Entry<T>, frames: u32) -> Entry<T> {
        match frames.checked_sub(entry.note) {
            Some(left) => Entry { below: self.truncate(entry.below, left), ..entry },
            None => Entry::special(FORGOTTEN, UNPINNED, self.total(entry)),
        }
    }

    fn truncate(&mut self, set: u32, frames: u32) -> u32 {
        if let Some(&truncated) = self.truncated.get(&(set, frames)) {
            return truncated;
        }
        let mut todo = vec![(set, frames)];
        while let Some(&(set, frames)) = todo.last() {
            let waiting = todo.len();
            let kept = self.get(set).iter().filter(|entry| entry.has_state() && entry.note <= frames);
            todo.extend(kept.map(|it| (it.below, frames - it.note)).filter(|key| !self.truncated.contains_key(key)));
            if todo.len() > waiting {
                continue;
            }
            todo.pop();
            if !self.truncated.contains_key(&(set, frames)) {
                let mut entries = self.get(set).to_vec();
                // Everything below is done, so this goes no deeper.
                entries.iter_mut().filter(|it| it.has_state()).for_each(|entry| *entry = self.lower(*entry, frames));
                let truncated = self.insert(&mut entries);
                let truncated = self.absorb(truncated);
                self.truncated.insert((set, frames), truncated);
            }
        }
        self.truncated[&(set, frames)]
    }

    /// A forgotten caller can do all that a remembered one can, so without costs it stands for them
    /// all. This holds under every callee that may itself forget.
    pub fn absorb(&mut self, set: u32) -> u32 {
        let adrift = |entry: &Entry<T>| entry.state != BOTTOM && entry.note == UNPINNED;
        if !T::HAS_COSTS && self.get(set).len() > 1 && self.specials(set).any(adrift) { self.forgotten() } else { set }
    }
}

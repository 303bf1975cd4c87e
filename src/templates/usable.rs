//! Finding the templates that no line can match, and those that nobody can say.
//!
//! Neither is a mistake in their notation, and both would be missed in silence.

use rustc_hash::FxHashMap;

use super::letters::{is_sign, is_symbol, is_unspaced};
use super::text::can_match;
use super::{Builder, Form, Label, List};

/// What lies directly before a piece.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Before {
    Space,
    Letters,
    Number,
    Value,
    /// Letters in a word that has a number or a value.
    Ending,
}

impl Builder {
    /// Whether the template that begins in this state has a sentence in this form.
    pub fn has_sentence(&self, start: u32, form: Form) -> bool {
        self.has_path(start, form, Before::Space, &mut FxHashMap::default())
    }

    fn has_path(&self, state: u32, form: Form, before: Before, known: &mut FxHashMap<(u32, Before), bool>) -> bool {
        if let Some(&has_one) = known.get(&(state, before)) {
            return has_one;
        }
        let states = self.automaton.states();
        let has_one = states[state].iter().any(|&(label, next)| match Label::of(label) {
            Label::Text { piece, space_before, space_after } => {
                let (text, before) = (self.piece_text(piece), if space_before { Before::Space } else { before });
                let is_end = |arc: &(u32, u32)| matches!(Label::of(arc.0), Label::EndOfTemplate { .. });
                let ends_word = space_after || states[next].iter().all(is_end);
                let has_sign = match before {
                    _ if text.contains(is_symbol) => true,
                    Before::Space => ends_word && !text.is_empty() && !text.contains(char::is_alphanumeric),
                    Before::Number => text.starts_with(is_sign),
                    _ => false,
                };
                let after = match before {
                    _ if space_after => Before::Space,
                    Before::Space | Before::Letters => Before::Letters,
                    _ if text.ends_with(is_unspaced) || text.ends_with('\'') => Before::Letters,
                    _ => Before::Ending,
                };
                (!ends_word || can_match(text))
                    && !(has_sign && form == Form::Spoken)
                    && self.has_path(next, form, after, known)
            }
            Label::Use(number) => {
                let list = &self.definition.lists[self.definition.uses[number as usize].list as usize];
                let after = match list {
                    List::Range(_) => Before::Number,
                    List::Values { .. } => Before::Value,
                    List::Wildcard => Before::Letters,
                };
                // A decoder has no word for each pair of values.
                let joins_lists = before == Before::Ending && after != Before::Letters;
                !(joins_lists && form == Form::Spoken) && self.has_path(next, form, after, known)
            }
            Label::EndOfValue(_) | Label::EndOfTemplate { .. } => true,
        });
        known.insert((state, before), has_one);
        has_one
    }
}

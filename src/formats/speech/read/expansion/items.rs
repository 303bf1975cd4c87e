//! The items of an alternative: tokens, tags and references.

use super::{Entry, Rules};
use crate::formats::source::Fault;
use crate::formats::speech::read::Role;
use crate::formats::{GrammarFormat, dtmf};
use crate::support::text;

impl Rules<'_> {
    /// Adds a token, which may be several words.
    pub fn token(&mut self, at: usize, token: &str) -> Result<(), Fault> {
        self.check_encoding(at, token);
        self.item = self.symbols.len();
        for word in text::words(token) {
            if self.document.header.dtmf {
                self.keys(at, word)?;
            } else {
                self.symbols.push(self.document.grammar.add_word(word).into());
            }
        }
        if self.symbols.len() == self.item {
            self.warn(at, "this token is empty, so it is read as NULL");
        }
        Ok(())
    }

    fn keys(&mut self, at: usize, word: &str) -> Result<(), Fault> {
        let keys = dtmf::keys(word).map_err(|message| (at, message.into()))?;
        if keys.len() > 1 {
            self.warn(at, format!("'{word}' is read as {} keys, which need spaces between them", keys.len()));
        }
        let grammar = &mut self.document.grammar;
        self.symbols.extend(keys.map(|key| Entry::from(grammar.add_word(key))));
        Ok(())
    }

    /// In JSGF a tag belongs to the item before it, and spans that. Elsewhere it is an item, and spans all back to the
    /// last tag of its sequence.
    pub fn tag(&mut self, at: usize, text: &str, joins_item: bool) {
        self.check_encoding(at, text);
        self.continue_item(joins_item);
        let (group, place) = (self.groups.last_mut().expect("a group is open"), self.symbols.len());
        let start = if joins_item { self.item } else { std::mem::replace(&mut group.untagged, place + 1) };
        self.symbols.push(Entry { symbol: self.document.grammar.add_tag(text).into(), span: Some(place - start) });
        self.document.roles.resize(self.document.grammar.nonterminal_count(), (Role::Part, at));
    }

    /// Makes what comes next a part of the item before it, if there is one, and otherwise starts an item.
    pub fn continue_item(&mut self, follows_item: bool) {
        self.item = if follows_item { self.item } else { self.symbols.len() };
    }

    /// Whether a list will fill the rule of this name.
    pub fn is_slot(&self, name: &str) -> bool {
        self.options.fills(name)
    }

    pub fn is_special(&self, name: &str) -> bool {
        matches!(name, "NULL" | "VOID") || (name == "GARBAGE" && self.document.format != GrammarFormat::Jsgf)
    }

    /// Adds a reference to a rule of this file, to a special rule, or in JSGF to an imported one.
    pub fn reference(&mut self, at: usize, name: &str) {
        let symbol = match name {
            "NULL" => None,
            "VOID" => Some(self.void()),
            _ => Some(self.named(at, name, if self.is_special(name) { Role::Garbage } else { Role::Wanted }).into()),
        };
        self.item = self.symbols.len();
        self.symbols.extend(symbol.map(Entry::from));
    }

    /// Adds SRGS's reference by URI.
    pub fn reference_to_uri(&mut self, at: usize, uri: &str, media_type: Option<&str>) {
        let symbol = match uri.trim().strip_prefix('#') {
            Some(name) if !name.contains(['<', '{']) => self.named(at, name, Role::Wanted),
            _ => {
                let role = Role::External { uri: uri.trim().to_owned(), media_type: media_type.map(str::to_owned) };
                self.named(at, &format!("$<{uri}>~<{}>", media_type.unwrap_or_default()), role)
            }
        };
        self.item = self.symbols.len();
        self.symbols.push(symbol.into());
    }

    fn check_encoding(&mut self, at: usize, text: &str) {
        if !self.warned_of_guess
            && let Some((at, message)) = self.source.guess_warning(at, text)
        {
            self.warned_of_guess = true;
            self.warn(at, message);
        }
    }
}

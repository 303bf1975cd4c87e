//! The lists that templates use. Each is added when it is first met.

use std::rc::Rc;

use super::{HOME_LISTS, Linker, nearest_among};
use crate::automata::acyclic::DEAD;
use crate::formats::source::Message;
use crate::formats::templates::lists::{ListDefinition, ValueDefinition};
use crate::formats::templates::sources::Spot;
use crate::formats::templates::syntax::ListReference;
use crate::support::text::count;
use crate::templates::{DEEPEST_LIST, Label, List, ListUse, ListValue, Range, Unspelt};
use crate::{Hint, Limit, Result};

/// A list that has been added.
#[derive(Clone)]
pub(super) struct Linked {
    number: u32,
    /// Its values' contexts, each once. `None` is for those that have none.
    contexts: Rc<[Option<u32>]>,
    /// How deep its values use lists.
    depth: u32,
}

impl Linker<'_> {
    pub(super) fn list_use(&mut self, reference: &ListReference, spot: Spot<'_>, next: u32) -> Result<u32> {
        let Some(Linked { number, contexts, depth }) = self.list(&reference.list, spot)? else { return Ok(DEAD) };
        self.deepest_list = self.deepest_list.max(depth + 1);
        if depth >= DEEPEST_LIST {
            return Err(self
                .sources
                .error(spot, format!("the values of lists use lists more than {DEEPEST_LIST} deep")));
        }
        if reference.list == "name" && self.conditions.required.get("domain").is_some() {
            self.check_domains(&contexts, spot);
        }
        let Some(conditions) = self.conditions_for(number, &contexts) else { return Ok(DEAD) };
        let list = &self.builder.definition.lists[number as usize];
        let fills_slot = !(reference.is_capture && matches!(list, List::Values { .. }));
        let list_use = ListUse {
            list: number,
            slot: fills_slot.then(|| reference.slot.clone()),
            ends_word: reference.is_before_space && matches!(list, List::Wildcard),
            conditions,
        };
        self.builder.list_use(list_use, next)
    }

    /// The block's conditions, without those on keys that no value of the list has. Blocks that differ only in those then
    /// share their arcs. `None` if the conditions allow none of the values.
    fn conditions_for(&mut self, list: u32, contexts: &[Option<u32>]) -> Option<u32> {
        *self.list_conditions.entry(list).or_insert_with(|| {
            let mut contexts = contexts.iter().map(|it| it.map(|it| &self.builder.definition.contexts[it as usize]));
            let mut conditions = self.conditions.clone();
            for context in [&mut conditions.required, &mut conditions.excluded] {
                context.0.retain(|(key, _)| contexts.clone().flatten().any(|it| it.get(key).is_some()));
            }
            let allows_any = contexts.any(|context| context.is_none_or(|it| conditions.allow(it)));
            allows_any.then(|| self.builder.conditions(conditions))
        })
    }

    /// `None` if it has no value.
    fn list(&mut self, name: &str, spot: Spot<'_>) -> Result<Option<Linked>> {
        let local = self.local.lists.get(name);
        if let Some(linked) = self.own_lists.get(name).or(self.shared_lists.get(name).filter(|_| local.is_none())) {
            return Ok(Some(linked.clone()));
        }
        let inline = || ListDefinition::inline_range(name).map(|it| it.map(Rc::new));
        let found = local.or(self.global.lists.get(name)).cloned().map(Ok).or_else(inline);
        let (found, mut is_own) = (found.transpose().map_err(|it| self.sources.error(spot, it))?, local.is_some());
        self.used_names.insert(name.to_owned());
        let (list, depth) = match found.as_deref() {
            Some(ListDefinition::Wildcard) => (List::Wildcard, 0),
            Some(ListDefinition::Range { range, has_words, language }) => {
                let range = if *has_words { self.with_words(*range, language.clone(), spot) } else { *range };
                (List::Range(range), 0)
            }
            Some(ListDefinition::Values(values)) if !values.is_empty() => {
                is_own |= values.iter().any(|value| value.template.expression.has_references());
                let outer = std::mem::take(&mut self.deepest_list);
                let list = self.inside(format!("{{{name}}}"), spot, |linker| linker.values(values))?;
                (list, std::mem::replace(&mut self.deepest_list, outer))
            }
            _ => {
                self.warn_of_unfilled(name, found.is_some(), spot);
                return Ok(None);
            }
        };
        let mut contexts = vec![None];
        if let List::Values { values, .. } = &list {
            contexts = values.iter().map(|value| value.context).collect();
            contexts.sort_unstable();
            contexts.dedup();
        }
        let linked = Linked { number: self.builder.definition.lists.len() as u32, contexts: contexts.into(), depth };
        self.builder.definition.lists.push(list);
        if is_own { &mut self.own_lists } else { &mut self.shared_lists }.insert(name.to_owned(), linked.clone());
        Ok(Some(linked))
    }

    fn values(&mut self, definitions: &[ValueDefinition]) -> Result<List> {
        let (mut starts, mut values) = (Vec::new(), Vec::new());
        for (number, ValueDefinition { template, out, context }) in (0..).zip(definitions) {
            let end = self.builder.automaton.ending(Label::EndOfValue(number).code())?;
            starts.push(self.link(template, end)?);
            let context = (!context.0.is_empty()).then(|| self.builder.context(context.clone()));
            values.push(ListValue { out: out.clone(), context });
        }
        Ok(List::Values { start: self.builder.automaton.union(starts)?, values })
    }

    fn with_words(&mut self, mut range: Range, language: Option<String>, spot: Spot<'_>) -> Range {
        let language = language.or(self.builder.definition.language.clone());
        let result = if range.has_digits { "numbers match only as digits" } else { "this matches nothing" };
        let cause = match language.as_deref().map(|language| (language, self.builder.spell(&mut range, language))) {
            Some((_, Ok(()))) => return range,
            Some((_, Err(Unspelt::TooMany(most)))) => {
                let most = count(most as f64);
                let text = format!("large ranges together get words for at most {most} numbers, so here {result}");
                self.sources.warn(spot, Message::with_hint(text, Hint::Raise(Limit::Repeat)));
                return range;
            }
            Some((language, Err(Unspelt::UnknownLanguage))) => format!("lcfst knows no number words in {language}"),
            None => "no `language` is given".to_owned(),
        };
        let message = format!("{cause}, so {result}");
        if self.said.insert(message.clone()) {
            self.sources.warn(spot, message);
        }
        range
    }

    /// Home Assistant gives each device a domain. A list of bare names would seem to work, and get no intent.
    fn check_domains(&mut self, contexts: &[Option<u32>], spot: Spot<'_>) {
        let has_domain = |context: &u32| self.builder.definition.contexts[*context as usize].get("domain").is_some();
        let message = "this requires a domain, which no value of {name} has; give each one, such as domain=light";
        if !contexts.iter().flatten().any(has_domain) && self.said.insert(message.to_owned()) {
            self.sources.warn(spot, Message::doubt(message));
        }
    }

    fn warn_of_unfilled(&mut self, name: &str, is_defined: bool, spot: Spot<'_>) {
        if self.said.insert(format!("{{{name}}}")) {
            let hint = nearest_among(name, self.local.lists.keys().chain(self.global.lists.keys()));
            let is_misspelt = !is_defined && !hint.is_empty() && !HOME_LISTS.contains(&name);
            let text = format!("nothing fills the list {{{name}}}, so it matches nothing");
            let fill = Hint::FillSlot(name.to_owned());
            self.sources.warn(spot, if is_misspelt { (text + &hint).into() } else { Message::with_hint(text, fill) });
            self.builder.definition.unfilled_lists.push(name.to_owned());
        }
    }
}

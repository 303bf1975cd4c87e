//! Adding templates to the automaton, with their rules written out and their lists looked up.
//!
//! Each method takes the state that is to follow, and returns the state to begin in.

mod lists;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use self::lists::Linked;
use super::lists::ListDefinition;
use super::sources::{Sources, Spot};
use super::syntax::{DEEPEST, Expression, Template};
use super::yaml::Node;
use crate::Result;
use crate::automata::acyclic::DEAD;
use crate::support::text::nearest;
use crate::templates::{Builder, Conditions};

/// The lists that Home Assistant fills for every language, whether its templates use them or not.
pub(super) const HOME_LISTS: [&str; 3] = ["name", "area", "floor"];

/// The rules and the lists of all files, or of one block.
#[derive(Default)]
pub(super) struct Scope {
    rules: FxHashMap<String, Rc<Template>>,
    pub lists: FxHashMap<String, Rc<ListDefinition>>,
}

impl Scope {
    pub fn read(node: &Node, sources: &Sources<'_>) -> Result<Self> {
        let rule = |(name, node): (&str, _)| Ok((name.to_owned(), Template::parse(node, "a rule", sources)?.into()));
        let list = |(name, node): (&str, &Rc<Node>)| Ok((name.to_owned(), ListDefinition::read(node, sources)?.into()));
        Ok(Self {
            rules: node.named("expansion_rules", sources)?.map(rule).collect::<Result<_>>()?,
            lists: node.named("lists", sources)?.map(list).collect::<Result<_>>()?,
        })
    }
}

pub(super) struct Linker<'s> {
    pub builder: Builder,
    pub global: Scope,
    /// The names of all lists that templates use.
    pub used_names: FxHashSet<String>,
    sources: &'s Sources<'s>,
    /// The lists that are the same in each block.
    shared_lists: FxHashMap<String, Linked>,
    /// These five are the current block's.
    local: Scope,
    conditions: Conditions,
    own_lists: FxHashMap<String, Linked>,
    list_conditions: FxHashMap<u32, Option<u32>>,
    rule_starts: FxHashMap<(*const Template, u32), u32>,
    /// The rules and lists that are being added, as they are written, and how deep the brackets and those go.
    open: Vec<String>,
    depth: usize,
    deepest_list: u32,
    /// What has been warned of, which is said only once.
    said: FxHashSet<String>,
}

impl<'s> Linker<'s> {
    pub fn new(builder: Builder, global: Scope, sources: &'s Sources<'s>) -> Self {
        let (used_names, shared_lists, local, conditions, own_lists, rule_starts, open, said) = Default::default();
        Self {
            builder,
            global,
            used_names,
            sources,
            shared_lists,
            local,
            conditions,
            own_lists,
            list_conditions: FxHashMap::default(),
            rule_starts,
            open,
            depth: 0,
            deepest_list: 0,
            said,
        }
    }

    pub fn enter_block(&mut self, local: Scope, conditions: Conditions) {
        (self.local, self.conditions) = (local, conditions);
        (self.own_lists, self.list_conditions, self.rule_starts) = Default::default();
    }

    pub fn link(&mut self, template: &Template, next: u32) -> Result<u32> {
        self.expression(&template.expression, template.node.as_deref(), next)
    }

    fn expression(&mut self, expression: &Expression, node: Option<&Node>, next: u32) -> Result<u32> {
        let spot = |at: usize| Spot(node.expect("only plain text has no node"), Some(at));
        self.builder.automaton.spend(1)?;
        self.depth += 1;
        let start = match expression {
            Expression::Text(text) => self.builder.text(text, next),
            Expression::Sequence(items) => {
                items.iter().rev().try_fold(next, |next, it| self.expression(it, node, next))
            }
            Expression::Alternatives(items) => {
                let starts = items.iter().map(|item| self.expression(item, node, next)).collect::<Result<_>>()?;
                self.builder.automaton.union(starts)
            }
            Expression::Permutation { parts, at } => self.permutation(parts, node, next).map_err(|error| {
                let error = if error.place().is_some() { error } else { error.within(in_any_order(parts.len())) };
                self.sources.placed(error, spot(*at))
            }),
            Expression::Rule { name, at } => self.rule(name, spot(*at), next),
            Expression::List(reference) => self.list_use(reference, spot(reference.at), next),
        };
        self.depth -= 1;
        start
    }

    /// It has a state for each set of parts that are still to come.
    fn permutation(&mut self, parts: &[Expression], node: Option<&Node>, next: u32) -> Result<u32> {
        let sets = 1usize.checked_shl(parts.len() as u32).unwrap_or(usize::MAX);
        // Each part adds its spaces too. Counting them now refuses what is hopeless at once.
        self.builder.automaton.spend(sets.saturating_mul(4 * parts.len()))?;
        let mut starts = vec![next];
        for set in 1..sets {
            let members = (0..parts.len()).filter(|part| set & 1 << part != 0);
            let firsts = members.map(|part| self.expression(&parts[part], node, starts[set ^ 1 << part]));
            let firsts = firsts.collect::<Result<_>>()?;
            starts.push(self.builder.automaton.union(firsts)?);
        }
        Ok(starts[sets - 1])
    }

    fn rule(&mut self, name: &str, spot: Spot<'_>, next: u32) -> Result<u32> {
        let Some(rule) = self.local.rules.get(name).or(self.global.rules.get(name)).cloned() else {
            if self.said.insert(format!("<{name}>")) {
                let hint = nearest_among(name, self.local.rules.keys().chain(self.global.rules.keys()));
                self.sources.mistake(spot, format!("there is no rule <{name}> in expansion_rules{hint}"));
            }
            return Ok(DEAD);
        };
        if let Some(&start) = self.rule_starts.get(&(Rc::as_ptr(&rule), next)) {
            return Ok(start);
        }
        let start = self.inside(format!("<{name}>"), spot, |linker| linker.link(&rule, next))?;
        self.rule_starts.insert((Rc::as_ptr(&rule), next), start);
        Ok(start)
    }

    /// Adds a rule or a list, unless it is being added already.
    fn inside<T>(&mut self, name: String, spot: Spot<'_>, add: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if let Some(first) = self.open.iter().position(|open| *open == name) {
            let way = self.open[first..].join(" → ");
            return Err(self
                .sources
                .error(spot, format!("{name} contains itself, which templates cannot: {way} → {name}")));
        } else if self.depth > 2 * DEEPEST {
            return Err(self.sources.error(spot, format!("rules and brackets are nested more than {DEEPEST} deep")));
        }
        self.open.push(name);
        let added = add(self);
        self.open.pop();
        added
    }
}

fn in_any_order(parts: usize) -> String {
    format!("with {parts} parts in any order")
}

fn nearest_among<'n>(name: &str, names: impl Iterator<Item = &'n String>) -> String {
    let mut names = Vec::from_iter(names.map(String::as_str));
    names.sort_unstable();
    nearest(name, names).map(|nearest| format!("; the nearest name is {nearest}")).unwrap_or_default()
}

//! Finding the nonterminals that stand for a rule which the user wrote.

use super::{Grammar, Nonterminal, Origin};
use crate::semiring::Semiring;
use crate::support::text::nearest;
use crate::{Conflict, Error, Result, Setting};

impl<W: Semiring> Grammar<W> {
    /// The nonterminals whose phrases are uses of a rule to capture. A feature grammar has one for each choice of
    /// features, and a lexicalized grammar one for each node. An imported rule needs its grammar's name only if it is
    /// not unique.
    pub(crate) fn nonterminals_of_rule(&self, given: &str) -> Result<Vec<Nonterminal>> {
        let named = || self.nonterminals().filter_map(|it| Some((it, self.rule_name(it)?)));
        let with_name = |name: &str| Vec::from_iter(named().filter(|it| it.1 == name).map(|it| it.0));
        let name = bare_name(given);
        if let Some(found) = [given, name].map(with_name).into_iter().find(|found| !found.is_empty()) {
            return Ok(found);
        }
        let is_qualified = |full: &str| full.strip_suffix(name).is_some_and(|it| it.ends_with(['.', '#', ':']));
        match Vec::from_iter(named().filter(|it| is_qualified(it.1)))[..] {
            [(imported, _)] => Ok(vec![imported]),
            [(_, first), (_, second), ..] => {
                Err(Error::unsuitable(Setting::Capture, format!("names {given}, which could be {first} or {second}")))
            }
            [] => {
                let nearest =
                    nearest(name.rsplit(['.', '#']).next().unwrap_or(name), named().map(|it| it.1)).map(str::to_owned);
                Err(Error::setting(Setting::Capture, Conflict::UnknownName { name: given.to_owned(), nearest }))
            }
        }
    }

    /// The name of the user's rule that a nonterminal stands for, if it stands for one.
    fn rule_name(&self, nonterminal: Nonterminal) -> Option<&str> {
        let name = self.name(nonterminal);
        match self.origin(nonterminal) {
            Origin::Part => None,
            Origin::Instance => name.split(['[', '/']).next(),
            Origin::Node(label) => Some(self.name(label)),
            _ => self.tag(nonterminal).is_none().then_some(name),
        }
    }
}

/// A rule's name without the marks that a speech format puts around it.
pub(crate) fn bare_name(name: &str) -> &str {
    let name = name.strip_prefix(['$', '#']).unwrap_or(name);
    name.strip_prefix('<').and_then(|name| name.strip_suffix('>')).unwrap_or(name)
}

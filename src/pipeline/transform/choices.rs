//! The settings that belong to single steps, and finding what they name in a grammar.

use std::collections::HashMap;
use std::ops::Range;
use std::path::PathBuf;
use std::str::FromStr;

use crate::grammar::{Grammar, RuleId, Symbol};
use crate::lcfg::{Anchor, Corners, Lexicalization};
use crate::semiring::Semiring;
use crate::transform::{PaullOrder, Selection};
use crate::{Conflict, Error, Result, Setting};

use super::steps::Step;
use crate::pipeline::Named;

#[derive(Clone, Debug, Default)]
pub(super) struct Choices {
    pub rules: Vec<RulePattern>,
    pub corners: Vec<String>,
    pub no_filters: bool,
    pub ordering: Option<PaullOrder>,
    pub with: Option<PathBuf>,
    pub images: Vec<(String, String)>,
    pub dimension: Option<usize>,
    pub side: Option<Corners>,
    pub anchor: Option<Anchor>,
}

impl Choices {
    /// Fails on a step that lacks its setting, and on a setting that no step reads.
    pub fn check(&self, steps: &[Step]) -> Result<()> {
        use Step::*;
        // Each setting, whether it was made, the steps that need it, and the others that read it.
        let settings: [(_, _, &[Step], &[Step]); 10] = [
            (Setting::Rule, !self.rules.is_empty(), &[Fold, Unfold], &[Glct, Slct, RightCorner, Speculate]),
            (Setting::MarkedRule, self.has_marks(), &[Fold, Unfold], &[Speculate]),
            (Setting::Corner, !self.corners.is_empty(), &[], &[Glct, RightCorner, Speculate]),
            (Setting::NoFilters, self.no_filters, &[], &[Glct, Slct, RightCorner, Speculate]),
            (Setting::Ordering, self.ordering.is_some(), &[], &[Paull]),
            (Setting::With, self.with.is_some(), &[Union, Concatenate], &[]),
            (Setting::Map, !self.images.is_empty(), &[Homomorphism], &[]),
            (Setting::Dimension, self.dimension.is_some(), &[Dimension], &[]),
            (Setting::Corners, self.side.is_some(), &[], &[Lexicalize]),
            (Setting::Anchor, self.anchor.is_some(), &[], &[Lexicalize]),
        ];
        for (setting, is_given, need, take) in settings {
            if let Some(step) = need.iter().find(|step| !is_given && steps.contains(step)) {
                return Err(Error::setting(setting, Conflict::NeededBy(step.name())));
            }
            let readers = need.iter().chain(take);
            if is_given && !readers.clone().any(|step| steps.contains(step)) {
                return Err(Error::setting(setting, Conflict::Unused(readers.map(|step| step.name()).collect())));
            }
        }
        if self.dimension == Some(0) { Err(Error::zero(Setting::Dimension)) } else { Ok(()) }
    }

    pub fn order(&self) -> PaullOrder {
        self.ordering.unwrap_or_default()
    }

    pub fn lexicalization(&self) -> Lexicalization {
        Lexicalization::default().corners(self.side.unwrap_or_default()).anchor(self.anchor.unwrap_or_default())
    }

    /// Whether the recipe for removing left recursion is left to choose.
    pub fn is_recipe(&self) -> bool {
        self.rules.is_empty() && self.corners.is_empty()
    }

    pub fn selection<W: Semiring>(&self, grammar: &Grammar<W>) -> Result<Selection> {
        let mut selection = Selection::default().filters(!self.no_filters);
        if !self.rules.is_empty() {
            selection = selection.rules(self.find_rules(grammar)?.into_iter().map(|(id, _)| id));
        }
        if !self.corners.is_empty() {
            selection = selection
                .corners(self.corners.iter().map(|it| find(grammar, it, Setting::Corner)).collect::<Result<Vec<_>>>()?);
        }
        Ok(selection)
    }

    pub fn has_marks(&self) -> bool {
        self.rules.iter().any(|rule| !rule.marks.is_empty())
    }

    /// The parts that brackets mark. Each rule must have some.
    pub fn parts<W: Semiring>(&self, grammar: &Grammar<W>) -> Result<Vec<(RuleId, Range<usize>)>> {
        if let Some(rule) = self.rules.iter().find(|rule| rule.marks.is_empty()) {
            return Err(Error::unsuitable(Setting::Rule, format!("{:?} marks nothing with brackets", rule.text)));
        }
        let rules = self.find_rules(grammar)?.into_iter();
        Ok(rules.flat_map(|(id, rule)| rule.marks.iter().map(move |mark| (id, mark.clone()))).collect())
    }

    /// The place of each symbol that brackets mark.
    pub fn places<W: Semiring>(&self, grammar: &Grammar<W>) -> Result<Vec<(RuleId, usize)>> {
        Ok(self.parts(grammar)?.into_iter().flat_map(|(id, part)| part.map(move |at| (id, at))).collect())
    }

    pub fn images<W: Semiring>(&self, grammar: &Grammar<W>) -> Result<HashMap<&str, &str>> {
        let mut images = HashMap::new();
        for (word, image) in &self.images {
            if grammar.find_word(word).is_none() {
                return Err(Error::unsuitable(
                    Setting::Map,
                    format!("names {word:?}, which is no word of the grammar"),
                ));
            }
            if images.insert(word.as_str(), image.as_str()).is_some() {
                return Err(Error::unsuitable(Setting::Map, format!("names {word:?} twice")));
            }
        }
        Ok(images)
    }

    /// Equal rules are all chosen.
    fn find_rules<W: Semiring>(&self, grammar: &Grammar<W>) -> Result<Vec<(RuleId, &RulePattern)>> {
        let mut found = Vec::new();
        for chosen in &self.rules {
            let symbols =
                chosen.symbols.iter().map(|it| find(grammar, it, Setting::Rule)).collect::<Result<Vec<_>>>()?;
            let before = found.len();
            let equal = grammar.rules().filter(|rule| symbols[0] == rule.lhs.into() && rule.rhs == &symbols[1..]);
            found.extend(equal.map(|rule| (rule.id, chosen)));
            if found.len() == before {
                return Err(unknown(&chosen.text, Setting::Rule));
            }
        }
        Ok(found)
    }
}

/// A word in quotes, or a nonterminal, or else a word without quotes.
fn find<W: Semiring>(grammar: &Grammar<W>, text: &str, setting: Setting) -> Result<Symbol> {
    let word = |text| grammar.find_word(text).map(Symbol::from);
    let quoted = ['\'', '"'].into_iter().find_map(|quote| word(text.strip_prefix(quote)?.strip_suffix(quote)?));
    (quoted.or_else(|| grammar.find_nonterminal(text).map(Symbol::from)).or_else(|| word(text)))
        .ok_or_else(|| unknown(text, setting))
}

fn unknown(name: &str, setting: Setting) -> Error {
    Error::setting(setting, Conflict::UnknownName { name: name.to_owned(), nearest: None })
}

/// A rule that a step is to work on, parsed from a text such as `A -> B 'c' D`. Brackets mark what to fold, unfold or
/// speculate on: `A -> [B 'c'] D`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RulePattern {
    text: String,
    /// The left side, and then the right.
    symbols: Vec<String>,
    marks: Vec<Range<usize>>,
}

impl FromStr for RulePattern {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        parse_rule(text).map_err(|fault| Error::Unsupported(fault.to_owned()))
    }
}

fn parse_rule(text: &str) -> Result<RulePattern, &'static str> {
    let (lhs, rhs) =
        text.split_once("->").filter(|(lhs, _)| lhs.split_whitespace().count() == 1).ok_or("expected A -> B C")?;
    let (mut symbols, mut marks, mut open) = (vec![lhs.trim().to_owned()], Vec::new(), None);
    for token in rhs.split_whitespace() {
        let (opens, token) = token.strip_prefix('[').map_or((false, token), |rest| (true, rest));
        let (closes, token) = token.strip_suffix(']').map_or((false, token), |rest| (true, rest));
        if opens && open.replace(symbols.len() - 1).is_some() {
            return Err("brackets do not nest");
        }
        symbols.extend((!token.is_empty()).then(|| token.to_owned()));
        if closes {
            let mark = open.take().ok_or("a ] closes nothing")?..symbols.len() - 1;
            marks.push(Some(mark).filter(|mark| !mark.is_empty()).ok_or("the brackets are empty")?);
        }
    }
    if open.is_some() { Err("a [ is not closed") } else { Ok(RulePattern { text: text.to_owned(), symbols, marks }) }
}

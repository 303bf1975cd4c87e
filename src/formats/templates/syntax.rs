//! The notation of one template, such as `turn (on|off) [the] {name}`.

use std::rc::Rc;

use super::sources::{Sources, Spot};
use super::yaml::Node;
use crate::Result;
use crate::templates::{with_plain_spaces, without_punctuation};

/// Brackets and rules within each other. What reads them recurses.
pub(super) const DEEPEST: usize = 200;

/// A template, and the node that its offsets point into.
pub(super) struct Template {
    pub expression: Expression,
    pub node: Option<Rc<Node>>,
}

pub(super) enum Expression {
    /// A word or a part of one, with the spaces next to it.
    Text(String),
    Sequence(Vec<Expression>),
    Alternatives(Vec<Expression>),
    /// Parts in any order.
    Permutation {
        parts: Vec<Expression>,
        at: usize,
    },
    Rule {
        name: String,
        at: usize,
    },
    List(ListReference),
}

pub(super) struct ListReference {
    pub list: String,
    pub slot: String,
    /// Whether it is `{list:@name}`, which is for the response alone.
    pub is_capture: bool,
    pub is_before_space: bool,
    pub at: usize,
}

/// An offset, and what is wrong there.
type Fault = (usize, String);

impl Template {
    /// After a mistake, which is noted, it matches nothing.
    pub fn parse(node: &Rc<Node>, what: &str, sources: &Sources<'_>) -> Result<Self> {
        let text = node.as_text(what, sources)?.trim_end();
        let mut parser = Parser { text, at: text.len() - text.trim_start().len(), doubts: Vec::new() };
        let parsed = if text.is_empty() { Err((0, format!("{what} is empty"))) } else { parser.group(None, 0) };
        parser.doubts.into_iter().for_each(|(at, message)| sources.warn(Spot(node, Some(at)), message));
        let expression = parsed.unwrap_or_else(|(at, message)| {
            sources.mistake(Spot(node, Some(at)), message);
            Expression::Alternatives(Vec::new())
        });
        Ok(Self { expression, node: Some(node.clone()) })
    }

    /// A list's value that is no template. It loses the punctuation that a line would.
    pub fn plain(text: &str) -> Self {
        let text = without_punctuation(text);
        let expression =
            if text.trim().is_empty() { Expression::Alternatives(Vec::new()) } else { Expression::Text(text) };
        Self { expression, node: None }
    }
}

/// Whether a list's value is to be read as a template.
pub(super) fn has_notation(text: &str) -> bool {
    text.contains(['(', ')', '[', ']', '{', '}', '<', '>', '|', '@'])
}

impl Expression {
    /// Whether it uses a rule or a list.
    pub fn has_references(&self) -> bool {
        match self {
            Self::Text(_) => false,
            Self::Sequence(parts) | Self::Alternatives(parts) | Self::Permutation { parts, .. } => {
                parts.iter().any(Self::has_references)
            }
            Self::Rule { .. } | Self::List(_) => true,
        }
    }
}

struct Parser<'t> {
    text: &'t str,
    at: usize,
    doubts: Vec<Fault>,
}

impl Parser<'_> {
    /// Reads up to the end of the bracket that opens at this offset, or else of the text.
    fn group(&mut self, opening: Option<usize>, depth: usize) -> Result<Expression, Fault> {
        let bracket = opening.map(|at| if self.text[at..].starts_with('(') { ('(', ')') } else { ('[', ']') });
        // The parts so far, each with the offset of the separator behind it.
        let (mut parts, mut items, start) = (Vec::new(), Vec::new(), self.at);
        loop {
            let (at, next) = (self.at, self.text[self.at..].chars().next());
            self.at += next.map_or(0, char::len_utf8);
            match (next, opening.zip(bracket)) {
                (None, None) => break,
                (None, Some((at, (open, close)))) => {
                    return Err((at, format!("this {open} is never closed with a {close}")));
                }
                (Some(c), Some((opening, (_, close)))) if c == close => match at == start {
                    true => return Err((opening, "these brackets are empty".into())),
                    false => break,
                },
                (Some(c @ (')' | ']')), Some((_, (open, close)))) => {
                    return Err((at, format!("the {open} before this needs a {close}, and not a {c}")));
                }
                (Some(c @ (')' | ']' | '}' | '>')), _) => {
                    return Err((at, format!("this {c} closes nothing; for the character itself write \\{c}")));
                }
                (Some('(' | '['), _) if depth == DEEPEST => {
                    return Err((at, format!("brackets are nested more than {DEEPEST} deep")));
                }
                (Some('('), _) => items.push(self.group(Some(at), depth + 1)?),
                (Some('['), _) => {
                    items.push(Expression::Alternatives(vec![
                        self.group(Some(at), depth + 1)?,
                        Expression::Text("".into()),
                    ]));
                }
                (Some('<'), _) => items.push(Expression::Rule { name: self.name(at, '<', '>')?, at }),
                (Some('{'), _) => items.push(self.list(at)?),
                (Some('|' | ';'), _) => parts.push((std::mem::take(&mut items), at)),
                (Some(_), _) => items.push(self.word(at)),
            }
        }
        self.combine(parts, items)
    }

    fn combine(&mut self, parts: Vec<(Vec<Expression>, usize)>, last: Vec<Expression>) -> Result<Expression, Fault> {
        let Some((&(_, first), &(_, at))) = parts.first().zip(parts.last()) else {
            return Ok(Expression::Sequence(last));
        };
        let is_permutation = |at: usize| self.text[at..].starts_with(';');
        if let Some(&(_, at)) = parts.iter().find(|(_, at)| is_permutation(*at) != is_permutation(first)) {
            return Err((at, "one pair of brackets has both | and ; so add another, as in ((a|b);c)".into()));
        }
        let parts = parts.into_iter().chain([(last, at)]);
        if is_permutation(first) {
            let space = || [Expression::Text(" ".into())];
            let spaced = |(items, _)| Expression::Sequence(space().into_iter().chain(items).chain(space()).collect());
            return Ok(Expression::Permutation { parts: parts.map(spaced).collect(), at: first });
        }
        let (empty, full): (Vec<_>, Vec<_>) = parts.partition(|(items, _)| items.is_empty());
        let doubt = "an empty alternative matches nothing; to make the others optional, put them in [ ]";
        self.doubts.extend(empty.first().map(|&(_, at)| (at, doubt.into())));
        Ok(Expression::Alternatives(full.into_iter().map(|(items, _)| Expression::Sequence(items)).collect()))
    }

    /// A word takes the spaces behind it. Only the first word after a bracket can have one before it.
    fn word(&mut self, start: usize) -> Expression {
        let (mut word, mut has_ended, mut characters) = (String::new(), false, self.text[start..].char_indices());
        self.at = loop {
            match characters.next() {
                None => break self.text.len(),
                Some((_, '\\')) => word.push(characters.next().map_or('\\', |(_, escaped)| escaped)),
                Some((1.., ' ')) => (word, has_ended) = (word + " ", true),
                Some((at, c)) if has_ended || "()[]{}<>|;".contains(c) => break start + at,
                Some((_, c)) => word.push(c),
            }
        };
        Expression::Text(with_plain_spaces(&word))
    }

    fn name(&mut self, opening: usize, open: char, close: char) -> Result<String, Fault> {
        let rest = &self.text[self.at..];
        let length = rest.find([open, close]).filter(|&at| rest[at..].starts_with(close));
        let length = length.ok_or_else(|| (opening, format!("this {open} is never closed with a {close}")))?;
        self.at += length + 1;
        if length == 0 { Err((opening, "these brackets are empty".into())) } else { Ok(rest[..length].to_owned()) }
    }

    fn list(&mut self, at: usize) -> Result<Expression, Fault> {
        let name = self.name(at, '{', '}')?;
        let (list, slot) = name.split_once(':').unwrap_or((name.trim_start_matches('@'), &name));
        let (is_capture, slot) = (slot.starts_with('@'), slot.trim_start_matches('@').to_owned());
        if list.is_empty() || slot.is_empty() {
            return Err((at, "this needs a name on each side, as in {list:slot}".into()));
        }
        let is_before_space = self.text[self.at..].starts_with(char::is_whitespace);
        Ok(Expression::List(ListReference { list: list.to_owned(), slot, is_capture, is_before_space, at }))
    }
}

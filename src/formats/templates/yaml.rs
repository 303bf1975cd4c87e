//! YAML as a tree whose nodes know their places. JSON is read as YAML too.

use std::borrow::Cow;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use saphyr_parser::{Event, Marker, Parser, ScalarStyle};

use super::sources::Sources;
use crate::support::text::nearest;
use crate::{Limit, Result};

/// Lists and maps within each other. What reads them recurses.
const DEEPEST: u32 = 64;

/// What each node that an alias repeats counts for, against the limit on rules.
const RULES_PER_NODE: usize = 20;

#[derive(Clone, Copy, Debug)]
pub(super) struct Position {
    pub file: u32,
    /// These two count from zero.
    pub line: usize,
    pub column: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub position: Position,
    pub kind: Kind,
}

#[derive(Clone, Debug)]
pub(super) enum Kind {
    /// Only one that is plain, and so has no quotes, can be something other than text.
    Scalar {
        text: String,
        is_plain: bool,
    },
    List(Vec<Rc<Node>>),
    /// The keys are distinct scalars.
    Map(Vec<Entry>),
}

pub(super) type Entry = (Rc<Node>, Rc<Node>);

/// A node with the size and the depth that it would have without aliases.
#[derive(Clone)]
struct Measured {
    node: Rc<Node>,
    size: usize,
    depth: u32,
}

/// A list or a map that has not ended yet.
struct Open {
    position: Position,
    anchor: usize,
    children: Vec<Measured>,
}

/// The documents of a file, but for empty ones.
pub(super) fn parse(file: u32, sources: &Sources<'_>) -> Result<Vec<Rc<Node>>> {
    let source = sources.text(file);
    let text = with_plain_layout(&source.text);
    let text = with_surrogates_joined(&text);
    let is_json = text.trim_start().starts_with(['{', '[']);
    let position = |mark: &Marker| Position { file, line: mark.line().saturating_sub(1), column: mark.col() };
    let (mut documents, mut open, mut anchors, mut repeated) = (Vec::new(), Vec::new(), FxHashMap::default(), 0usize);
    for event in Parser::new_from_str(&text) {
        let (event, span) = event.map_err(|it| sources.error_at(position(it.marker()), explained(it.info())))?;
        let (position, is_map) = (position(&span.start), event == Event::MappingEnd);
        let (anchor, done) = match event {
            Event::SequenceStart(anchor, _) | Event::MappingStart(anchor, _) => {
                open.push(Open { position, anchor, children: Vec::new() });
                continue;
            }
            Event::Scalar(text, style, anchor, tag) => {
                if let Some(tag) = tag.as_ref().filter(|tag| !tag.is_yaml_core_schema()) {
                    return Err(sources.error_at(position, format!("the tag !{} is not understood here", tag.suffix)));
                }
                let is_plain = style == ScalarStyle::Plain && tag.is_none_or(|tag| tag.suffix != "str");
                // In YAML 1.1, a number with an exponent needs a point too.
                let float =
                    (is_json && is_plain && text.contains(['e', 'E'])).then(|| text.parse::<f64>().ok()).flatten();
                let text = float.map_or(text, |float| format!("{float:.17e}").into());
                let (size, kind) = (1 + text.len() / 64, Kind::Scalar { text: text.into_owned(), is_plain });
                (anchor, Measured { node: Node { position, kind }.into(), size, depth: 0 })
            }
            Event::SequenceEnd | Event::MappingEnd => {
                let ended = open.pop().expect("the parser pairs starts and ends");
                (ended.anchor, ended.close(is_map, sources)?)
            }
            Event::Alias(anchor) => {
                let aliased: &Measured = (anchors.get(&anchor))
                    .ok_or_else(|| sources.error_at(position, "this alias lies inside of what it stands for"))?;
                repeated = repeated.saturating_add(aliased.size.saturating_mul(RULES_PER_NODE));
                let here = || Node { position, kind: Kind::List(Vec::new()) };
                Limit::Rules
                    .check(repeated, sources.options.limits.max_rules)
                    .map_err(|error| sources.placed(error.within("with its aliases written out".into()), &here()))?;
                (0, aliased.clone())
            }
            _ => continue,
        };
        if anchor > 0 {
            anchors.insert(anchor, done.clone());
        }
        match open.last_mut() {
            Some(Open { children, .. }) => children.push(done),
            None => documents.extend(Some(done.node).filter(|node| !node.is_null())),
        }
    }
    Ok(documents)
}

/// Adds what is the usual cause in a file of templates.
fn explained(cause: &str) -> String {
    let hint = match cause {
        _ if cause.contains("did not find expected") => "; a template that starts with [ or { needs quotes",
        _ if cause.contains("unknown escape") => "; put a template that has a backslash in single quotes",
        _ => "",
    };
    format!("this is not valid YAML: {cause}{hint}")
}

/// What is copied from a web page can have no-break spaces in its indentation and behind its keys. To YAML they are text.
fn with_plain_layout(text: &str) -> Cow<'_, str> {
    const NO_BREAK: char = '\u{A0}';
    let plain = |line: &str| {
        let key = line.trim_start_matches([' ', NO_BREAK, '-']);
        let after_key = key.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
        let value = after_key.strip_prefix(':').map_or(key, |it| it.trim_start_matches([' ', NO_BREAK]));
        line[..line.len() - value.len()].replace(NO_BREAK, " ") + value
    };
    if text.contains(NO_BREAK) { text.split_inclusive('\n').map(plain).collect() } else { text.into() }
}

/// JSON writes an emoji as two escapes, which YAML refuses. The one that replaces them is shorter by two columns.
fn with_surrogates_joined(text: &str) -> Cow<'_, str> {
    let unit = |at: usize| u16::from_str_radix(text.get(at..at + 6)?.strip_prefix("\\u")?, 16).ok();
    let (mut joined, mut copied) = (String::new(), 0);
    for (at, _) in text.match_indices("\\u") {
        let pair = unit(at).zip(unit(at + 6)).and_then(|(high, low)| char::decode_utf16([high, low]).next()?.ok());
        if let Some(c) = pair.filter(|c| c.len_utf16() == 2 && !text[..at].ends_with('\\')) {
            joined += &format!("{}\\U{:08X}", &text[copied..at], u32::from(c));
            copied = at + 12;
        }
    }
    if copied == 0 { text.into() } else { (joined + &text[copied..]).into() }
}

impl Open {
    fn close(self, is_map: bool, sources: &Sources<'_>) -> Result<Measured> {
        let Self { position, children, .. } = self;
        let size = children.iter().fold(1usize, |size, child| size.saturating_add(child.size));
        let depth = 1 + children.iter().map(|child| child.depth).max().unwrap_or(0);
        if depth > DEEPEST {
            return Err(sources.error_at(position, format!("lists and maps are nested more than {DEEPEST} deep")));
        }
        let nodes = Vec::from_iter(children.into_iter().map(|child| child.node));
        let kind = if is_map { Kind::Map(entries(&nodes, sources)?) } else { Kind::List(nodes) };
        Ok(Measured { node: Node { position, kind }.into(), size, depth })
    }
}

/// Of equal keys the last counts. The key `<<` adds the entries of other maps, where they are missing.
fn entries(keys_and_values: &[Rc<Node>], sources: &Sources<'_>) -> Result<Vec<Entry>> {
    let (mut entries, mut merged, mut keys) = (Vec::new(), Vec::new(), FxHashSet::default());
    for pair in keys_and_values.chunks_exact(2).rev() {
        match (pair[0].as_text("a key", sources)?, &pair[1].kind) {
            ("<<", Kind::List(maps)) => merged.extend(maps),
            ("<<", _) => merged.push(&pair[1]),
            (key, _) if keys.insert(key) => entries.push((pair[0].clone(), pair[1].clone())),
            (key, _) => sources.warn(&*pair[0], format!("{key} is given again further on, so this one is ignored")),
        }
    }
    entries.reverse();
    for map in merged {
        let others = map.as_map("what << adds", sources)?.iter();
        entries.extend(others.filter(|(key, _)| keys.insert(key.text().unwrap_or_default())).cloned());
    }
    Ok(entries)
}

impl Node {
    pub fn text(&self) -> Option<&str> {
        if let Kind::Scalar { text, .. } = &self.kind { Some(text) } else { None }
    }

    pub fn is_null(&self) -> bool {
        matches!(&self.kind, Kind::Scalar { text, is_plain: true } if ["", "~", "null", "Null", "NULL"].contains(&&**text))
    }

    /// The value of a key, unless it is missing or empty.
    pub fn get(&self, key: &str) -> Option<&Rc<Self>> {
        let Kind::Map(entries) = &self.kind else { return None };
        entries.iter().find(|(own, _)| own.text() == Some(key)).map(|(_, value)| value).filter(|it| !it.is_null())
    }

    /// A scalar as it is written, so `on` and `no` need no quotes. `what` names the node in an error.
    pub fn as_text(&self, what: &str, sources: &Sources<'_>) -> Result<&str> {
        self.text().ok_or_else(|| {
            sources.error(
                self,
                format!("{what} must be text; if it starts with [ or {{, or has a colon, put it in quotes"),
            )
        })
    }

    pub fn as_map(&self, what: &str, sources: &Sources<'_>) -> Result<&[Entry]> {
        let Kind::Map(entries) = &self.kind else {
            return Err(sources.error(self, format!("{what} must be a map, with a `key: value` on each line")));
        };
        Ok(entries)
    }

    /// The items under a key, which may be missing.
    pub fn items(&self, key: &str, sources: &Sources<'_>) -> Result<&[Rc<Self>]> {
        match self.get(key).map(|node| (node, &node.kind)) {
            None => Ok(&[]),
            Some((_, Kind::List(items))) => Ok(items),
            Some((node, _)) => {
                Err(sources.error(&**node, format!("{key} must be a list, with a `- item` on each line")))
            }
        }
    }

    /// The names and the nodes under a key, which may be missing.
    pub fn named(&self, key: &str, sources: &Sources<'_>) -> Result<impl Iterator<Item = (&str, &Rc<Self>)> + use<'_>> {
        let entries = self.get(key).map_or(Ok(&[][..]), |node| node.as_map(key, sources))?;
        Ok(entries.iter().map(|(name, node)| (name.text().unwrap_or_default(), node)))
    }

    /// Checks that it is a map. Other tools add keys of their own, so only one that looks misspelt gets a warning.
    pub fn check_keys(&self, what: &str, known: &[&str], sources: &Sources<'_>) -> Result<()> {
        for (key, _) in self.as_map(what, sources)? {
            let name = key.text().unwrap_or_default();
            if let Some(meant) = (!known.contains(&name)).then(|| nearest(name, known.iter().copied())).flatten() {
                sources.warn(&**key, format!("{name} is ignored; the nearest key is {meant}"));
            }
        }
        Ok(())
    }
}

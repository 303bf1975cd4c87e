//! The entries of `lists`: values, a range or a wildcard.

use std::rc::Rc;

use super::sources::Sources;
use super::syntax::{Template, has_notation};
use super::yaml::{Kind, Node};
use crate::Result;
use crate::templates::{Context, Json, Range};

pub(super) enum ListDefinition {
    Values(Vec<ValueDefinition>),
    /// Its numerals are not made yet.
    Range {
        range: Range,
        has_words: bool,
        language: Option<String>,
    },
    Wildcard,
}

pub(super) struct ValueDefinition {
    pub template: Template,
    pub out: Option<Json>,
    pub context: Context,
}

impl ListDefinition {
    pub fn read(node: &Node, sources: &Sources<'_>) -> Result<Self> {
        let entries = node.as_map("a list", sources)?;
        if entries.iter().any(|(key, _)| key.text() == Some("values")) {
            return read_values(node.items("values", sources)?, sources).map(Self::Values);
        }
        match (node.get("range"), node.flag("wildcard", false, sources)?) {
            (Some(range), _) => read_range(range, sources),
            (None, true) => Ok(Self::Wildcard),
            (None, false) => Err(sources.error(node, "a list needs `values`, a `range` or `wildcard: true`")),
        }
    }

    /// What `{1..5:slot}` or `{0..10,2:slot}` has in place of a list's name, if it is that.
    pub fn inline_range(name: &str) -> Option<Result<Self, &'static str>> {
        let ((from, rest), number) = (name.split_once("..")?, |digits: &str| digits.parse::<f64>().ok());
        let (to, step) = rest.split_once(',').unwrap_or((rest, "1"));
        let range = checked_range(number(from)?, number(to)?, number(step)?);
        Some(range.map(|range| Self::Range { range, has_words: true, language: None }))
    }
}

pub(super) fn read_values(nodes: &[Rc<Node>], sources: &Sources<'_>) -> Result<Vec<ValueDefinition>> {
    nodes.iter().map(|node| read_value(node, sources)).collect()
}

fn read_value(node: &Rc<Node>, sources: &Sources<'_>) -> Result<ValueDefinition> {
    let template = |node: &Rc<Node>| match node.as_text("a list's value", sources)? {
        text if has_notation(text) => Template::parse(node, "a list's value", sources),
        text => Ok(Template::plain(text)),
    };
    let Kind::Map(_) = node.kind else {
        let out = node.text().filter(|text| !has_notation(text)).map(|text| Json(text.into()));
        return Ok(ValueDefinition { template: template(node)?, out, context: Context::default() });
    };
    for (key, _) in node.as_map("a value", sources)? {
        if let Some(name) = key.text().filter(|name| !["in", "out", "context", "metadata"].contains(name)) {
            sources.warn(&**key, format!("{name} is ignored; a value has `in`, `out`, and other keys under `context`"));
        }
    }
    let text =
        node.get("in").ok_or_else(|| sources.error(&**node, "this value needs `in`, with the text that it matches"))?;
    let out = node.get("out").map(|out| Json(out.to_json()));
    Ok(ValueDefinition { template: template(text)?, out, context: node.values("context", sources)? })
}

fn read_range(node: &Node, sources: &Sources<'_>) -> Result<ListDefinition> {
    let keys = ["type", "from", "to", "step", "multiplier", "fractions", "digits", "words", "words_language"];
    node.check_keys("a range", &keys, sources)?;
    let end = |key| node.number(key, sources)?.ok_or_else(|| sources.error(node, format!("this range needs `{key}`")));
    let range = checked_range(end("from")?, end("to")?, node.number("step", sources)?.unwrap_or(1.0));
    let range = Range {
        fraction_step: match node.get("fractions").map(|it| (it, it.text())) {
            None => 10,
            Some((_, Some("halves"))) => 5,
            Some((_, Some("tenths"))) => 1,
            Some((node, _)) => return Err(sources.error(&**node, "fractions must be halves or tenths")),
        },
        multiplier: node.number("multiplier", sources)?.unwrap_or(1.0),
        has_digits: node.flag("digits", true, sources)?,
        ..range.map_err(|message| sources.error(node, message))?
    };
    let has_words = node.flag("words", true, sources)?;
    if !has_words && !range.has_digits {
        return Err(sources.error(node, "a range needs digits or words"));
    }
    let language = node.get("words_language").map(|it| it.as_text("a language", sources)).transpose()?;
    Ok(ListDefinition::Range { range, has_words, language: language.map(str::to_owned) })
}

fn checked_range(from: f64, to: f64, step: f64) -> Result<Range, &'static str> {
    match [from, to, step] {
        all if all.iter().any(|it| it.fract() != 0.0) => {
            Err("a range's ends and step must be whole numbers; for those in between it has `fractions`")
        }
        all if all.iter().any(|it| it.abs() > i32::MAX.into()) => Err("a range must lie within ±2,147,483,647"),
        _ if from > to => Err("this range ends before it starts"),
        _ if step < 1.0 => Err("a range's step must be at least 1"),
        _ => Ok(Range {
            from: from as i32,
            to: to as i32,
            step: step as u32,
            fraction_step: 10,
            multiplier: 1.0,
            has_digits: true,
            numerals: None,
            has_whole_words: false,
        }),
    }
}

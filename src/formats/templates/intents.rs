//! From the tree of the files to compiled templates: the settings, and each block of each intent.

use std::rc::Rc;

use super::link::{HOME_LISTS, Linker, Scope};
use super::lists::{ListDefinition, ValueDefinition};
use super::sources::Sources;
use super::syntax::{Expression, Template};
use super::yaml::Node;
use crate::automata::acyclic::DEAD;
use crate::formats::source::Message;
use crate::support::text::nearest;
use crate::templates::{
    Block, Builder, Conditions, Definition, Form, Label, Skipping, Templates, family, fold, with_plain_spaces,
};
use crate::{Conflict, Error, Result, Setting};

const BLOCK_KEYS: [&str; 12] = [
    "sentences",
    "slots",
    "response",
    "requires_context",
    "excludes_context",
    "required_keywords",
    "expansion_rules",
    "lists",
    "metadata",
    "settings",
    "inferred_domain",
    "name_domains",
];

/// `filled` are the user's lists, which replace those of the files.
pub(super) fn compile(
    root: &Node,
    filled: Vec<(String, Vec<ValueDefinition>)>,
    sources: &Sources<'_>,
) -> Result<Templates> {
    let mut global = Scope::read(root, sources)?;
    let unknown = filled.iter().map(|(name, _)| name).filter(|&name| !global.lists.contains_key(name));
    let unknown = Vec::from_iter(unknown.filter(|name| !HOME_LISTS.contains(&name.as_str())).cloned());
    global.lists.extend(filled.into_iter().map(|(name, values)| (name, Rc::new(ListDefinition::Values(values)))));

    let mut linker = Linker::new(Builder::new(settings(root, sources)?, &sources.options.limits), global, sources);
    let mut starts = Vec::new();
    for (intent, node) in root.named("intents", sources)? {
        if node.get("data").is_none() {
            return Err(
                sources.error(&**node, format!("{intent} needs `data`: a list of blocks, each with `sentences`"))
            );
        }
        for block in node.items("data", sources)? {
            starts.extend(add_block(intent, block, &mut linker, sources)?);
        }
    }
    sources.check()?;
    if starts.is_empty() {
        return Err(
            sources.error(root, "there are no `intents` with sentences; to merge several files, name their folder")
        );
    }
    if let Some(name) = unknown.into_iter().find(|name| !linker.used_names.contains(name)) {
        let mut used = Vec::from_iter(linker.used_names.iter().map(String::as_str));
        used.sort_unstable();
        let nearest = nearest(&name, used).map(str::to_owned);
        return Err(Error::setting(Setting::Slot, Conflict::UnknownName { name, nearest }));
    }
    let start = linker.builder.automaton.union(starts)?;
    Ok(linker.builder.finish(start))
}

fn settings(root: &Node, sources: &Sources<'_>) -> Result<Definition> {
    let settings = root.get("settings");
    settings.map_or(Ok(()), |it| it.check_keys("settings", &["ignore_whitespace", "filter_with_regex"], sources))?;
    Ok(Definition {
        garbage: sources.options.garbage.clone(),
        language: text(root, "language", sources)?.map(|code| with_family_in_lower_case(&code)),
        ignores_whitespace: settings.map_or(Ok(false), |it| it.flag("ignore_whitespace", false, sources))?,
        skip_words: texts(root, "skip_words", sources)?,
        ..Definition::default()
    })
}

fn with_family_in_lower_case(code: &str) -> String {
    family(code).to_lowercase() + &code[family(code).len()..]
}

fn text(node: &Node, key: &str, sources: &Sources<'_>) -> Result<Option<String>> {
    node.get(key).map(|it| it.as_text(key, sources).map(str::to_owned)).transpose()
}

fn texts(node: &Node, key: &str, sources: &Sources<'_>) -> Result<Vec<String>> {
    let what = format!("each of {key}");
    node.items(key, sources)?.iter().map(|it| it.as_text(&what, sources).map(str::to_owned)).collect()
}

/// Returns the first state of each of its templates.
fn add_block(intent: &str, node: &Node, linker: &mut Linker<'_>, sources: &Sources<'_>) -> Result<Vec<u32>> {
    node.check_keys("a block of `data`", &BLOCK_KEYS, sources)?;
    if node.get("sentences").is_none() {
        return Err(sources.error(node, "this block needs `sentences`"));
    }
    let (required, excluded) = (node.values("requires_context", sources)?, node.values("excludes_context", sources)?);
    let (conditions, sentences) = (Conditions { required, excluded }, node.items("sentences", sources)?);
    let block = Block {
        intent: intent.to_owned(),
        templates: sentences.len() as u32,
        response: text(node, "response", sources)?,
        slots: node.values("slots", sources)?.0,
        conditions: linker.builder.conditions(conditions.clone()),
        keywords: texts(node, "required_keywords", sources)?.iter().map(|it| it.chars().map(fold).collect()).collect(),
        is_custom: node.get("metadata").map_or(Ok(false), |it| it.flag("hass_custom_sentence", false, sources))?,
    };
    let number = linker.builder.definition.blocks.len() as u32;
    linker.builder.definition.blocks.push(block);
    linker.enter_block(Scope::read(node, sources)?, conditions);
    let add = |node: &Rc<Node>| {
        let template = Template::parse(node, "a sentence", sources)?;
        let end = Label::EndOfTemplate { block: number, skipping: skipping(&template.expression, &linker.global) };
        let start = linker.builder.automaton.ending(end.code()).and_then(|end| linker.link(&template, end));
        let start = start.map_err(|error| sources.placed(error, &**node))?;
        if start != DEAD && !linker.builder.has_sentence(start, Form::Written) {
            let message = "no line can match this, since lines lose the punctuation that it has";
            sources.warn(&**node, Message::doubt(message));
        } else if start != DEAD && !linker.builder.has_sentence(start, Form::Spoken) {
            linker.builder.definition.unspoken.extend(node.text().map(|text| with_plain_spaces(text.trim())));
        }
        Ok(start)
    };
    sentences.iter().map(add).collect()
}

/// As in hassil, a wildcard keeps its skip words only if its list is global, and it stands in the template itself.
fn skipping(expression: &Expression, global: &Scope) -> Skipping {
    let is_wildcard = |item: &Expression| {
        let Expression::List(reference) = item else { return false };
        global.lists.get(&reference.list).is_some_and(|list| matches!(**list, ListDefinition::Wildcard))
    };
    let Expression::Sequence(items) = expression else { return Skipping::All };
    let items = if let [Expression::Sequence(bracketed)] = &items[..] { bracketed } else { items };
    match &items[..] {
        [only] if is_wildcard(only) => Skipping::None,
        [first, ..] if is_wildcard(first) => Skipping::Trailing,
        [.., last] if is_wildcard(last) => Skipping::Leading,
        _ => Skipping::All,
    }
}

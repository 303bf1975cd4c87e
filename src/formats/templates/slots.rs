//! The lists that the user fills, from files or from memory.

use std::path::Path;
use std::rc::Rc;

use super::files::has_extension;
use super::lists::{ValueDefinition, read_values};
use super::sources::Sources;
use super::syntax::Template;
use super::yaml::{self, Kind, Node};
use crate::formats::source::SourceText;
use crate::formats::{FileKind, ListValue, text};
use crate::{Error, Result, Setting};

/// Each list with the values of all that fill it.
pub(super) fn read(sources: &Sources<'_>) -> Result<Vec<(String, Vec<ValueDefinition>)>> {
    let mut lists: Vec<(String, Vec<ValueDefinition>)> = Vec::new();
    let mut add = |name: &str, values: Vec<ValueDefinition>| match lists.iter_mut().find(|(known, _)| known == name) {
        Some((_, known)) => known.extend(values),
        None => lists.push((name.to_owned(), values)),
    };
    for (name, path) in &sources.options.slots {
        let name = name.trim_start_matches('{').trim_end_matches('}');
        add(name, read_file(name, path, sources).map_err(|error| error.at(&**path))?);
    }
    for (name, values) in sources.options.lists.iter() {
        if values.iter().any(|value| value.weight.is_some()) {
            return Err(Error::unsuitable(Setting::Slot, format!("for {name} has weights, and templates have none")));
        }
        add(name, values.iter().cloned().map(definition).collect());
    }
    Ok(lists)
}

fn read_file(list: &str, path: &Path, sources: &Sources<'_>) -> Result<Vec<ValueDefinition>> {
    let bytes = sources.options.opener.read(path, &sources.options.limits)?;
    let start = text::decode_start(&bytes);
    let first = start.lines().map(str::trim_end).find(|line| !line.is_empty() && !line.starts_with('#')).unwrap_or("");
    let is_yaml = ["- ", "---", "values:", "lists:", "[\"", "[{", "{\""].iter().any(|it| first.starts_with(it));
    if !is_yaml && !["[", "{"].contains(&first) && !has_extension(path, &["yaml", "yml", "json"]) {
        if let Some(kind @ (FileKind::Machine | FileKind::Grammar)) = FileKind::of(&bytes) {
            return Err(kind.misplaced("a list", path));
        }
        return read_lines(&sources.text(sources.add(&bytes, path)?));
    }
    let mut values = Vec::new();
    for document in yaml::parse(sources.add(&bytes, path)?, sources)? {
        values.extend(read_values(values_in(&document, list, sources)?, sources)?);
    }
    Ok(values)
}

/// A file has the values alone, or any of the keys that lead to them in a file of templates.
fn values_in<'n>(document: &'n Node, list: &str, sources: &Sources<'_>) -> Result<&'n [Rc<Node>]> {
    let node = ["lists", list, "values"].iter().fold(document, |node, key| node.get(key).map_or(node, |inner| inner));
    let Kind::List(values) = &node.kind else {
        let message = format!("this has no values for {list}; they are a list, with a `- value` on each line");
        return Err(sources.error(node, message));
    };
    Ok(values)
}

/// A line has a text, and behind each tab a `key=value` of its context.
fn read_lines(source: &SourceText) -> Result<Vec<ValueDefinition>> {
    let read_line = |(at, line): (usize, &str)| {
        let mut fields = line.split('\t').filter(|field| !field.trim().is_empty());
        let name = fields.next().unwrap_or_default().trim();
        // A spreadsheet's commas or quotes would otherwise become a part of the name.
        if name.contains('=') || (name.starts_with('"') && name.ends_with('"')) {
            return Err(source.error(at, "a line has a name with no quotes, and then a tab before each key=value"));
        }
        let value = ListValue::new(name);
        let value = fields.try_fold(value, |value, field| match field.split_once('=') {
            Some((key, text)) if !key.trim().is_empty() => Ok(value.context(key.trim(), text.trim())),
            _ => {
                let message = "after a tab comes the value's context, such as domain=light; templates have no weights";
                Err(source.error(at + crate::support::text::place_in(line, field).start, message))
            }
        });
        value.map(definition)
    };
    source.lines().map(read_line).collect()
}

fn definition(value: ListValue) -> ValueDefinition {
    ValueDefinition { template: Template::plain(&value.text), out: Some(value.out), context: value.context }
}

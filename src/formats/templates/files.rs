//! Finding the files of templates, and merging them into one tree.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::sources::Sources;
use super::yaml::{self, Kind, Node};
use crate::formats::{GrammarFormat, text};
use crate::templates::family;
use crate::{Error, Result};

/// The keys at the top of a file.
const KEYS: [&str; 7] = ["language", "intents", "lists", "expansion_rules", "skip_words", "settings", "responses"];

/// Whether a file has one of their keys at its top, or else their extension and no other grammar's start.
pub(crate) fn are_templates(bytes: &[u8], path: &Path) -> bool {
    let start = text::decode_start(bytes);
    let is_json = start.trim_start().starts_with('{');
    let has_key = |key: &&str| match is_json {
        true => start.split(&format!("\"{key}\"")).skip(1).any(|after| after.trim_start().starts_with(':')),
        false => start.lines().any(|line| line.strip_prefix(key).is_some_and(|it| it == ":" || it.starts_with(": "))),
    };
    GrammarFormat::shown_by(&start).is_none()
        && (KEYS.iter().any(has_key) || has_extension(path, &["yaml", "yml"]))
        && GrammarFormat::of_extension(path).is_none()
}

pub(super) fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|it| own.eq_ignore_ascii_case(it)))
}

pub(super) fn read_file(bytes: &[u8], path: &Path, sources: &Sources<'_>) -> Result<Rc<Node>> {
    let documents = yaml::parse(sources.add(bytes, path)?, sources)?;
    merge_all(documents, sources)?.ok_or_else(|| Error::BadFile("the file is empty".into()))
}

/// Reads the files in the order of their names, with those of the folders inside.
pub(super) fn read_folder(folder: &Path, sources: &Sources<'_>) -> Result<Rc<Node>> {
    let (mut documents, options) = (Vec::new(), sources.options);
    for path in options.opener.files_in(folder, files_in)? {
        let bytes = options.opener.read(&path, &options.limits).map_err(|error| error.at(&*path))?;
        // Other JSON often lies beside templates.
        if are_templates(&bytes, &path) || !has_extension(&path, &["json"]) {
            for document in yaml::parse(sources.add(&bytes, &path)?, sources)? {
                match KEYS.iter().any(|key| document.get(key).is_some()) {
                    true => documents.push(document),
                    false => sources.warn(&*document, "this has no intents, lists or rules, so it is ignored"),
                }
            }
        }
    }
    let none = || Error::BadFile("this is a folder, and has no sentence templates in .yaml or .json files".into());
    merge_all(documents, sources)?.ok_or_else(none)
}

/// Hidden files are an editor's. A link to a folder is not followed, since it could lead back.
fn files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let (mut files, mut folders) = (Vec::new(), vec![folder.to_owned()]);
    while let Some(folder) = folders.pop() {
        let entries = std::fs::read_dir(&folder).and_then(Iterator::collect::<std::io::Result<Vec<_>>>);
        for entry in entries.map_err(|error| Error::from(error).at(&*folder))? {
            let path = entry.path();
            if entry.file_name().as_encoded_bytes().starts_with(b".") {
            } else if entry.file_type()?.is_dir() {
                folders.push(path);
            } else if has_extension(&path, &["yaml", "yml", "json"]) && path.metadata().map_or(true, |it| it.is_file())
            {
                files.push(path);
            }
        }
    }
    files.sort();
    Ok(files)
}

fn merge_all(documents: Vec<Rc<Node>>, sources: &Sources<'_>) -> Result<Option<Rc<Node>>> {
    let mut all: Option<Rc<Node>> = None;
    for document in documents {
        document.check_keys("a file of templates", &KEYS, sources)?;
        check_for_misplaced_sentences(&document, sources)?;
        let Some(known) = &mut all else {
            all = Some(document);
            continue;
        };
        if let Some((first, node)) = known.get("language").and_then(|it| it.text()).zip(document.get("language"))
            && let Some(other) = node.text().filter(|other| !family(other).eq_ignore_ascii_case(family(first)))
        {
            return Err(sources
                .error(&**node, format!("this is for {other}, and an earlier file for {first}; take one language")));
        }
        merge(known, &document, sources)?;
    }
    Ok(all)
}

/// Reports sentences that stand outside `intents`. Unknown keys are ignored, so they would be lost in silence.
fn check_for_misplaced_sentences(document: &Node, sources: &Sources<'_>) -> Result<()> {
    for (key, value) in document.as_map("a file of templates", sources)? {
        let message = match key.text().unwrap_or_default() {
            "intents" => continue,
            "data" => {
                "these sentences have no intent; put them under `intents` and its name. \
                For Home Assistant's own, take the file for the language from the package home-assistant-intents"
            }
            "conversation" if value.get("intents").is_some() => {
                "this is Home Assistant's configuration; give each intent `data` with `sentences`, under `intents`"
            }
            // This is no error, since an unknown key is also how people define a YAML anchor to use elsewhere.
            _ if value.get("data").is_some() => {
                sources.warn(&**key, "this is ignored; if it is an intent, put it under `intents`");
                continue;
            }
            _ => continue,
        };
        return Err(sources.error(&**key, message));
    }
    Ok(())
}

/// Maps are merged by their keys, and lists are joined. Of two scalars the later counts.
fn merge(known: &mut Rc<Node>, new: &Rc<Node>, sources: &Sources<'_>) -> Result<()> {
    match (&mut Rc::make_mut(known).kind, &new.kind) {
        _ if new.is_null() => {}
        (Kind::Scalar { .. }, _) => *known = new.clone(),
        (Kind::List(items), Kind::List(more)) => items.extend_from_slice(more),
        (Kind::Map(entries), Kind::Map(more)) => {
            let keys = Vec::from_iter(entries.iter().map(|(key, _)| key.clone()));
            let places = FxHashMap::from_iter(keys.iter().map(|key| key.text()).zip(0usize..));
            for (key, value) in more {
                match places.get(&key.text()) {
                    Some(&at) => merge(&mut entries[at].1, value, sources)?,
                    None => entries.push((key.clone(), value.clone())),
                }
            }
        }
        (Kind::List(_), _) => {
            return Err(sources.error(&**new, "this is a list in an earlier file, so it must be one here"));
        }
        (Kind::Map(_), _) => {
            return Err(sources.error(&**new, "this is a map in an earlier file, so it must be one here"));
        }
    }
    Ok(())
}

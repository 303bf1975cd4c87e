//! Writing JSGF and ABNF.

use super::{Item, LANGUAGE, Listing};
use crate::formats::{Header, dialects};
use crate::{Error, Result};

pub(super) fn jsgf(listing: &Listing<'_>, header: &Header) -> Result<String> {
    let name = header.name.as_deref().unwrap_or(listing.start());
    let locale = header.language_code().map(|it| format!(" {}", it.replace('-', "_"))).unwrap_or_default();
    let escaped = |text: &str, close: char| text.replace('\\', "\\\\").replace(close, &format!("\\{close}"));
    let rules = rules(listing, |item, is_first| {
        Ok(match item {
            Item::Word(word) if !needs_quotes_in_jsgf(word) => word.to_owned(),
            Item::Word(word) => format!("\"{}\"", escaped(word, '"')),
            Item::Rule(name) | Item::Special(name) | Item::Uri(name) => format!("<{name}>"),
            Item::Tag(tag) => format!("{}{{{}}}", if is_first { "<NULL> " } else { "" }, escaped(tag, '}')),
        })
    })?;
    let is_ambiguous = listing.words().any(|word| dialects::is_ambiguous(word) && !needs_quotes_in_jsgf(word));
    let plain_words = if is_ambiguous { format!("{}\n", dialects::PLAIN_WORDS) } else { String::new() };
    Ok(format!("#JSGF V1.0 UTF-8{locale};\n{plain_words}\ngrammar {name};\n\n{rules}"))
}

/// PocketSphinx takes quotes for a part of the word, so only a word with an operator gets them.
pub(crate) fn needs_quotes_in_jsgf(word: &str) -> bool {
    word.contains(|c| ";=|*+<>()[]{}/\"".contains(c))
}

pub(super) fn abnf(listing: &Listing<'_>, header: &Header) -> Result<String> {
    let mut text = String::from("#ABNF 1.0 UTF-8;\n\n");
    text += &match header.dtmf {
        true => "mode dtmf;\n".to_owned(),
        false => format!("language {};\n", header.language_code().unwrap_or(LANGUAGE)),
    };
    text += &format!("root ${};\n", listing.start());
    text.extend(header.tag_format.iter().map(|format| format!("tag-format <{format}>;\n")));
    for tag in &header.tags {
        text += &format!("{};\n", abnf_tag(tag)?);
    }
    let rules = rules(listing, |item, _| match item {
        Item::Word(word) if is_plain_in_abnf(word) => Ok(word.to_owned()),
        Item::Word(word) if word.contains('"') => Err(unwritable("word", word)),
        Item::Word(word) => Ok(format!("\"{word}\"")),
        Item::Rule(name) | Item::Special(name) => Ok(format!("${name}")),
        Item::Uri(uri) => Ok(format!("$<{uri}>")),
        Item::Tag(tag) => abnf_tag(tag),
    })?;
    Ok(format!("{text}\n{rules}"))
}

fn abnf_tag(tag: &str) -> Result<String> {
    if !tag.contains('}') && !tag.starts_with("!{") {
        return Ok(format!("{{{tag}}}"));
    }
    if tag.contains("}!}") || tag.ends_with("}!") {
        Err(unwritable("tag", tag))
    } else {
        Ok(format!("{{!{{{tag}}}!}}"))
    }
}

fn unwritable(what: &str, text: &str) -> Error {
    Error::Unsupported(format!("the {what} {text:?} cannot be written in ABNF, which has no escapes; XML can hold it"))
}

fn is_plain_in_abnf(word: &str) -> bool {
    word.chars().all(|c| c.is_alphanumeric() || "_.-".contains(c)) && !dialects::is_ambiguous(word)
}

/// `spell` is given each item, and whether it starts its alternative.
fn rules(listing: &Listing<'_>, spell: impl Fn(Item<'_>, bool) -> Result<String>) -> Result<String> {
    let mut text = String::from("public ");
    for (name, alternatives) in listing.rules() {
        text += &spell(Item::Rule(name), true)?;
        for (nth, alternative) in alternatives.iter().enumerate() {
            text += if nth == 0 { " =" } else { "\n    |" };
            text.extend(alternative.weight.map(|weight| format!(" /{weight}/")));
            for (at, &item) in alternative.items.iter().enumerate() {
                text.extend([" ", &spell(item, at == 0)?]);
            }
        }
        text += ";\n";
    }
    Ok(text)
}

//! Parsing XML without opening anything else, and without letting its entities grow past the limits.

use roxmltree::{Document, Error, ParsingOptions};

use crate::formats::source::Fault;
use crate::formats::source::Message;
use crate::{Hint, Limit, Limits};

/// roxmltree lets one reference expand to this many others.
const NESTED_REFERENCES: usize = 256;

/// The offset and the value of `encoding` in the XML declaration.
pub(crate) fn declared_encoding(text: &str) -> Option<(usize, String)> {
    let declaration = text.split_once("?>").filter(|_| text.trim_start().starts_with("<?xml"))?.0;
    let at = declaration.find("encoding")?;
    Some((at, declaration[at..].split(['"', '\'']).nth(1)?.to_owned()))
}

/// Where white space or comments come before the XML declaration: its offset, and the text with spaces in its place.
pub(super) fn without_late_declaration(text: &str) -> Option<(usize, String)> {
    let mut rest = text.trim_start();
    while let Some((_, after)) = rest.strip_prefix("<!--").and_then(|it| it.split_once("-->")) {
        rest = after.trim_start();
    }
    let at = Some(text.len() - rest.len()).filter(|&at| at > 0 && rest.starts_with("<?xml "))?;
    let length = rest.find("?>").map(|end| end + 2).filter(|&length| rest[..length].is_ascii())?;
    Some((at, [&text[..at], &" ".repeat(length), &rest[length..]].concat()))
}

pub(super) fn parse<'s>(text: &'s str, limits: &Limits) -> Result<Document<'s>, Fault> {
    check_entities(text, limits)?;
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    Document::parse_with_options(text, options).map_err(|error| {
        let place = error.pos();
        let line: usize = text.split_inclusive('\n').take(place.row as usize - 1).map(str::len).sum();
        let at = line + text[line..].chars().take(place.col as usize - 1).map(char::len_utf8).sum::<usize>();
        match error {
            Error::UnknownEntityReference(name, _) => (
                at,
                format!(
                    "the entity &{name}; has no text in this file, and an external one is never opened; \
                     make it a grammar file beside this one, and use <ruleref uri=\"FILE\"/>"
                )
                .into(),
            ),
            Error::EntityReferenceLoop(_) => (at, "this entity refers to itself, or to too many others".into()),
            Error::UnclosedRootNode | Error::UnexpectedEndOfStream => {
                (text.trim_end().len(), "the file ends before its elements are closed".into())
            }
            error => (at, format!("malformed XML: {}", cause(&error, text[at..].chars().next().unwrap_or(' '))).into()),
        }
    })
}

/// roxmltree shows only the first byte of the character that it `found`, and some cannot be seen at all.
fn cause(error: &Error, found: char) -> String {
    match *error {
        _ if found.is_whitespace() && !found.is_ascii() => {
            format!("a no-break or other special space (U+{:04X}) stands in markup; make it a plain one", found as u32)
        }
        Error::InvalidChar(expected, ..) => format!("expected '{}', not {found:?}", char::from(expected)),
        Error::InvalidChar2(expected, ..) => format!("expected {expected}, not {found:?}"),
        _ => error.to_string().replace(&format!(" at {}", error.pos()), ""),
    }
}

/// roxmltree bounds how entities nest, but not how often a long one is used.
fn check_entities(text: &str, limits: &Limits) -> Result<(), Fault> {
    let (mut longest, mut nested, mut rest) = (0, false, text);
    while let Some((_, declaration)) = rest.split_once("<!ENTITY") {
        let Some(open) = declaration.find(['"', '\'']) else { break };
        let Some((value, after)) = declaration[open + 1..].split_once(&declaration[open..=open]) else { break };
        (longest, nested, rest) = (longest.max(value.len()), nested || references(value) > 0, after);
    }
    let most = longest.saturating_mul(if nested { NESTED_REFERENCES } else { 1 });
    if longest == 0 || most.saturating_mul(references(text)) <= limits.max_file_bytes / 64 {
        return Ok(());
    }
    let message = "the entities could expand to more text than is allowed for them";
    Err((text.find("<!ENTITY").unwrap_or(0), Message::with_hint(message, Hint::Raise(Limit::FileBytes))))
}

/// How many references are not to a single character.
fn references(text: &str) -> usize {
    let is_character =
        |name: &&str| ["#", "lt;", "gt;", "amp;", "quot;", "apos;"].iter().any(|it| name.starts_with(it));
    text.split('&').skip(1).filter(|name| !is_character(name)).count()
}

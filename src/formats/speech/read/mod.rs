//! From one file to its rules.

mod abnf;
mod cursor;
mod document;
mod expansion;
mod header;
mod infix;
mod jsgf;
mod notation;
mod srgs;
mod xml;

pub(super) use document::{Document, Import, Role};

use self::header::HeaderLine;
use crate::formats::source::{Fault, MOST_ERRORS, SourceText};
use crate::formats::{GrammarFormat, ReadOptions};
use crate::{Error, Result};

/// The format that the header of JSGF or ABNF names, if the text has one.
pub(in crate::formats) fn declared_format(text: &str) -> Option<GrammarFormat> {
    let is_jsgf = HeaderLine::find(text)?.format.eq_ignore_ascii_case("JSGF");
    Some(if is_jsgf { GrammarFormat::Jsgf } else { GrammarFormat::SrgsAbnf })
}

/// The format must be one of the speech formats.
pub(super) fn read(
    bytes: &[u8],
    name: &str,
    format: GrammarFormat,
    options: &ReadOptions,
) -> Result<(SourceText, Document)> {
    let declared = |text: &str| match format {
        GrammarFormat::SrgsXml => xml::declared_encoding(text),
        _ => HeaderLine::find(text).and_then(|header| header.encoding).map(|(at, label)| (at, label.to_owned())),
    };
    let (source, encoding_warning) = SourceText::decode_as_declared(bytes, name, declared)?;
    let source = source.with_one_spelling();
    let mut rules = expansion::Rules::new(&source, format, options);
    rules.document.warnings.extend(encoding_warning);
    let faults: Vec<Fault> = match format {
        GrammarFormat::Jsgf => jsgf::read(&source.text, &mut rules),
        GrammarFormat::SrgsXml => xml::read(&source.text, &mut rules, &options.limits),
        _ => abnf::read(&source.text, &mut rules),
    };
    if !faults.is_empty() {
        return Err(Error::Syntax(source.diagnostics(faults.into_iter().take(MOST_ERRORS))));
    }
    let document = rules.finish()?;
    Ok((source, document))
}

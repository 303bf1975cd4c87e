//! Speech grammars in, decoders' files out.

mod decoders;
mod errors;
mod lists;
mod published;
mod readers;
mod references;
mod tags;
mod weights;
mod writers;

use lcfst::formats::{GrammarFormat, ReadOptions, parse_grammar};
use lcfst::grammar::Grammar;

const FORMATS: [GrammarFormat; 3] = [GrammarFormat::Jsgf, GrammarFormat::SrgsAbnf, GrammarFormat::SrgsXml];

/// Rules start on the third line.
pub fn jsgf(rules: &str) -> String {
    format!("#JSGF V1.0;\ngrammar g;\n{rules}")
}

/// Rules start on the third line.
pub fn abnf(rules: &str) -> String {
    format!("#ABNF 1.0;\nlanguage en;\n{rules}")
}

/// Rules start on the third line.
pub fn xml(rules: &str) -> String {
    format!(
        "<?xml version='1.0'?>\n<grammar xmlns='http://www.w3.org/2001/06/grammar' version='1.0' xml:lang='en'>\n{rules}</grammar>"
    )
}

/// An XML grammar of one rule, whose content starts on the fourth line.
pub fn rule(content: &str) -> String {
    xml(&format!("<rule id='s' scope='public'>\n{content}</rule>"))
}

/// The format must show in the text.
#[track_caller]
fn read(text: impl AsRef<[u8]>) -> Grammar {
    parse_grammar(text.as_ref(), "g", &ReadOptions::default()).unwrap().grammar
}

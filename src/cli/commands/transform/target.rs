//! What `transform` writes.

use std::path::Path;

use clap::ValueEnum;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use lcfst::formats::GrammarFormat;

use crate::failure::{Failure, Outcome};
use crate::reading::InputFormat;

#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    Text(GrammarFormat),
    /// Of a pushdown automaton.
    Drawing,
}

impl Target {
    pub fn parser() -> impl TypedValueParser<Value = Self> {
        let formats = InputFormat::value_variants().iter().filter(|format| format.grammar_format().is_some());
        let drawing = PossibleValue::new("dot").help("A Graphviz drawing of a pushdown automaton");
        let named = |name: String| InputFormat::from_str(&name, false).ok().and_then(InputFormat::grammar_format);
        PossibleValuesParser::new(formats.filter_map(InputFormat::to_possible_value).chain([drawing]))
            .map(move |name| named(name).map_or(Self::Drawing, Self::Text))
    }

    /// `.gram` is the extension of two formats, and stays within the family that was read.
    pub fn of_path(output: &Path, read: GrammarFormat, is_automaton: bool) -> Outcome<Self> {
        let is_srgs = matches!(read, GrammarFormat::SrgsAbnf | GrammarFormat::SrgsXml);
        match &*output.extension().unwrap_or_default().to_string_lossy().to_lowercase() {
            "dot" if is_automaton => Ok(Self::Drawing),
            "lcf" | "fst" | "fsg" | "att" | "dot" => Err(Failure::Bad(format!(
                "{} would be a machine, which `lcfst compile` writes; --to dot draws a pushdown automaton",
                output.display()
            ))),
            "gram" if is_srgs => Ok(Self::Text(GrammarFormat::SrgsAbnf)),
            _ => Ok(Self::Text(GrammarFormat::of_extension(output).unwrap_or(GrammarFormat::Nltk))),
        }
    }
}

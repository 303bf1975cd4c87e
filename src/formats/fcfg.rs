//! NLTK's feature grammars. [`read_grammar`](super::read_grammar) reads them too, and instantiates them.
//!
//! ```text
//! %start S
//! S -> NP[NUM=?n] VP[NUM=?n]
//! VP[NUM=?n]/?x -> V[NUM=?n, +TRANS] NP/?x
//! NP/NP ->
//! ```

use std::io::Write;

use super::names::check_words;
use super::nltk::categories::Categories;
use super::source::SourceText;
use super::{GrammarFormat, nltk};
use crate::Result;
use crate::feature::{FeatureGrammar, FeatureStructure};

/// Reads a grammar from a string, without its warnings.
pub fn parse(text: &str) -> Result<FeatureGrammar> {
    let file = nltk::read_with_slots(text.as_bytes(), "<text>", GrammarFormat::NltkFeatures, usize::MAX, |_| false)?;
    Ok(file.features.expect("the format has features"))
}

/// Reads one structure, such as `NP[NUM=sg]` or `[+WH]`.
pub fn parse_structure(text: &str) -> Result<FeatureStructure> {
    let (source, mut categories) = (SourceText::decode(text.trim().as_bytes(), "<text>")?, Categories::default());
    let code = categories.read(&source.text, 0).and_then(|(_, end)| match &source.text[end..] {
        "\n" | "" => categories.end_rule(0),
        _ => Err((end, "expected the end of the structure".to_owned().into())),
    });
    Ok(FeatureStructure { code: code.map_err(|(at, message)| source.error(at, message))?, symbols: categories.symbols })
}

/// Writes one rule a line. A structure that several categories of a rule share cannot be written in place, so
/// an empty category `Same` at the rule's end says what it is.
///
/// ```
/// use lcfst::formats::fcfg;
///
/// let mut text = Vec::new();
/// fcfg::write(&fcfg::parse("S[NUM='sg']/?x -> 'go' V[+AUX]/?x")?, &mut text)?;
/// assert_eq!(text, b"%start S[NUM=sg]/[]\nS[NUM=sg]/?a -> 'go' V[+AUX]/?a\n");
/// # Ok::<(), lcfst::Error>(())
/// ```
pub fn write(grammar: &FeatureGrammar, mut out: impl Write) -> Result<()> {
    let backbone = grammar.backbone();
    check_words(backbone, "NLTK's format", nltk::is_quotable)?;
    let (mut same, mut has_same) = ("Same".to_owned(), false);
    while backbone.find_nonterminal(&same).is_some() {
        same.push('_');
    }
    nltk::write_dropped_features(backbone, &mut out)?;
    writeln!(out, "%start {}", grammar.spell_start())?;
    for (text, uses_same) in backbone.rules().map(|rule| grammar.spell_rule(rule.id, &same)) {
        writeln!(out, "{text}")?;
        has_same |= uses_same;
    }
    if has_same {
        writeln!(out, "{same}[A=?a,B=?a] ->")?;
    }
    Ok(out.flush()?)
}

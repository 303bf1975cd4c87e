//! A grammar together with the files that it was read from.

use std::path::{Path, PathBuf};

use super::source::{Fault, SourceText};
use super::{GrammarFormat, Header};
use crate::feature::FeatureGrammar;
use crate::grammar::{Grammar, Nonterminal, bare_name};
use crate::lcfg::Lcfg;
use crate::pda::Pda;
use crate::support::text::nearest;
use crate::{Conflict, Diagnostic, Error, Place, Result, Setting};

/// What a grammar reader returns.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GrammarFile {
    /// The grammar. That of a feature grammar is its [`Instantiation`](super::Instantiation).
    pub grammar: Grammar,
    /// The rules with their features, if the format has any.
    pub features: Option<FeatureGrammar>,
    /// Those rules before any features were kept or dropped by name, if some were.
    pub all_features: Option<FeatureGrammar>,
    /// The automaton that the grammar was made of, unless options have changed the grammar since.
    pub pda: Option<Pda>,
    /// The elementary trees that it was made of, unless it has been given new weights since.
    pub lcfg: Option<Lcfg>,
    /// The format that it was read in.
    pub format: GrammarFormat,
    /// What it declares about itself.
    pub header: Header,
    /// What is odd about the files but did not stop the reader, in their order.
    pub warnings: Vec<Diagnostic>,
    /// The other files that were read for it: imported grammars and lists.
    pub files: Vec<PathBuf>,
    pub(super) sources: Vec<SourceText>,
    /// For each nonterminal, the source and offset of its first rule, or else of its first use.
    pub(super) places: Vec<Option<(usize, usize)>>,
}

impl GrammarFile {
    /// A grammar from one file, with the offsets of its first nonterminals.
    pub(super) fn new(
        grammar: Grammar,
        format: GrammarFormat,
        source: SourceText,
        warnings: Vec<Fault>,
        places: Vec<usize>,
    ) -> Self {
        let (features, all_features, pda, lcfg, header, files) = Default::default();
        let (warnings, places) = (source.diagnostics(warnings), places.into_iter().map(|at| Some((0, at))).collect());
        Self {
            grammar,
            features,
            all_features,
            pda,
            lcfg,
            format,
            header,
            warnings,
            files,
            sources: vec![source],
            places,
        }
    }

    /// A grammar that no file was read for.
    pub(crate) fn without_source(grammar: Grammar) -> Self {
        Self::new(grammar, GrammarFormat::Nltk, SourceText::default(), Vec::new(), Vec::new())
    }

    /// Like [`Grammar::check_not_empty`], but the error is an [`Error::Syntax`] that points at the cause.
    pub fn check_not_empty(&self) -> Result<()> {
        let no_rules = match self.format {
            GrammarFormat::Lcfg => "has no initial tree",
            format if format.is_speech() => "is VOID, or an empty list",
            _ => "has no rules",
        };
        self.grammar.explain_emptiness(no_rules).map_err(|error| self.placed(error))
    }

    /// The nonterminals that the main file defines. An imported grammar is seldom used whole.
    pub(crate) fn own_nonterminals(&self) -> Vec<Nonterminal> {
        let is_own = |it: &Nonterminal| matches!(self.places.get(it.index()), Some(Some((0, _))));
        self.grammar.defined().into_iter().filter(is_own).collect()
    }

    /// Points at the nonterminal that is at fault, if the error has one.
    pub(super) fn placed(&self, error: Error) -> Error {
        let Error::EmptyLanguage { nonterminal, .. } = &error else { return error };
        match self.grammar.find_nonterminal(nonterminal).and_then(|culprit| *self.places.get(culprit.index())?) {
            Some((source, at)) => self.sources[source].error(at, error.to_string()),
            None => error,
        }
    }

    /// Where a nonterminal's rules start, or else the main file.
    pub(super) fn place_of(&self, nonterminal: Nonterminal) -> Place {
        let (source, at) = self.places.get(nonterminal.index()).copied().flatten().unwrap_or_default();
        self.sources[source].diagnostic(at, "").place()
    }

    /// The nonterminal that a user means. An imported one needs its grammar's name only if it is not unique.
    pub(super) fn find_rule(&self, given: &str, setting: Setting) -> Result<Nonterminal> {
        let (grammar, name) = (&self.grammar, bare_name(given));
        let is_qualified =
            |it: &Nonterminal| grammar.name(*it).strip_suffix(name).is_some_and(|it| it.ends_with(['.', '#']));
        let own = || grammar.find_nonterminal(unqualified(name, &self.header, self.sources[0].name.as_ref())?);
        let imported = || {
            let mut rules = grammar.nonterminals().filter(is_qualified).filter(|_| self.format.is_speech());
            rules.next().filter(|_| rules.next().is_none())
        };
        let found = grammar.find_nonterminal(given).or(grammar.find_nonterminal(name)).or_else(own).or_else(imported);
        found.filter(|&rule| grammar.tag(rule).is_none()).ok_or_else(|| {
            if self.features.is_some() && given.contains(['[', '/']) {
                return Error::unsuitable(setting, "takes a category's name alone; %start can have features");
            }
            let names = grammar.nonterminals().map(|it| grammar.name(it)).filter(|it| !it.ends_with(['>', '}']));
            let nearest = nearest(name, names).map(str::to_owned);
            Error::setting(setting, Conflict::UnknownName { name: given.to_owned(), nearest })
        })
    }
}

/// A rule's name without that of its own grammar, as in `grammar.rule` or `file#rule`. `None` if it has no such part.
pub(super) fn unqualified<'n>(name: &'n str, header: &Header, path: &Path) -> Option<&'n str> {
    if let Some((file, rule)) = name.split_once('#') {
        return (Path::new(file).file_name() == path.file_name()).then_some(rule);
    }
    let ((qualifier, rule), own) = (name.rsplit_once('.')?, header.name.as_deref()?);
    (qualifier == own || own.rsplit('.').next() == Some(qualifier)).then_some(rule)
}

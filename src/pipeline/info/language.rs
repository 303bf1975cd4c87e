//! What one machine's bound gives up: the sentences that a subset loses, and those that a superset lets in.

use std::sync::Arc;

use serde::Serialize;

use super::{Fact, LeftOut, serialize};
use crate::approx::{Bound, Fidelity, Loss, Machine, Options, compile_fst};
use crate::feature::{FeatureGrammar, FeatureParser};
use crate::grammar::{Grammar, Recursion};
use crate::parse::{Algorithm, Parser};
use crate::pipeline::Guarantee;
use crate::search::{Divider, Goal};
use crate::{Limits, Result, Size};

/// The random sentences that measure a superset, and the wrong ones of them that are kept as examples.
const SAMPLES: usize = 1000;
const EXAMPLES: usize = 5;

/// How a machine's language stands to its grammar's.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct LanguageInfo {
    /// Whether it is exact, a subset or a superset, and its bound.
    #[serde(flatten)]
    pub guarantee: Guarantee,
    /// For a subset, what the search for a lost sentence has found, or `None` inside if it certainly loses none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shortest_lost: Option<Option<LostSentence>>,
    /// For a lazy machine, the estimated size of the explicit one before minimizing.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "serialize::some_fact")]
    pub explicit_estimate: Option<Fact<Size>>,
    /// For [`Bound::Superset`], the size of the explicit machine. The other facts are about that one too.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub explicit_size: Option<Size>,
    /// For a superset that was compiled from a grammar just now, how much else it lets in.
    #[serde(flatten, serialize_with = "serialize::precision")]
    pub precision: Option<Fact<PrecisionInfo>>,
}

/// What a bounded search for a grammatical sentence that a subset rejects has found.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct LostSentence {
    /// Such a sentence. It is a shortest one if it has `fewest_words`.
    pub sentence: Option<String>,
    /// No sentence with fewer words is lost.
    pub fewest_words: usize,
}

/// How the random sentences of a machine fare in its grammar. A random walk takes wrong turns far more often than real
/// text does, so this is for comparing machines.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct PrecisionInfo {
    /// The share of them that is grammatical.
    #[serde(rename = "precision")]
    pub share: f64,
    /// How many were parsed.
    #[serde(rename = "precision_sample")]
    pub sampled: usize,
    /// The shortest few that are not grammatical.
    pub ungrammatical: Vec<String>,
}

impl LanguageInfo {
    fn new(guarantee: Guarantee) -> Self {
        Self { guarantee, shortest_lost: None, explicit_estimate: None, explicit_size: None, precision: None }
    }

    pub(super) fn of_lazy(machine: &Machine, limits: &Limits, left_out: &mut Vec<LeftOut>) -> Self {
        let mut leave_out = |fact, cause: &str| left_out.push(LeftOut { fact, cause: cause.to_owned(), limit: None });
        let lost =
            |Loss { sentence, fewest_words }| LostSentence { sentence: sentence.map(|it| it.join(" ")), fewest_words };
        let shortest_lost = (machine.fidelity() == Fidelity::Subset).then(|| machine.shortest_loss(limits).map(lost));
        if let Some(Some(LostSentence { sentence: None, .. })) = shortest_lost {
            leave_out("shortest_lost", "the search ran out of work before it found a sentence");
        }
        let estimate = machine.estimate(&limits.for_analysis()).map_err(Arc::new);
        if estimate.is_err() {
            leave_out("explicit_estimate", "counting the stacks would pass a limit");
        }
        Self { shortest_lost, explicit_estimate: Some(estimate), ..Self::new(Guarantee::of(machine)) }
    }

    /// With the machine that compiling with these options gives. Of the two supersets, that is the explicit one.
    pub(super) fn of_grammar(
        grammar: &Grammar,
        options: &Options,
        reference: impl FnOnce() -> Result<Reference>,
        left_out: &mut Vec<LeftOut>,
    ) -> Result<(Self, Machine)> {
        let limits = &options.limits;
        let (mut info, machine) = if options.bound == Bound::Superset {
            let explicit = compile_fst(grammar, options)?;
            let machine = Machine::from_fst(&explicit.fst, explicit.semiring, limits)?;
            let wildcard = grammar.wildcard().map(|word| grammar.name(word));
            let info = Self { explicit_size: Some(explicit.size), ..Self::new(Guarantee::of_explicit(&explicit)) };
            (info, wildcard.into_iter().fold(machine, Machine::with_wildcard))
        } else {
            let machine = Machine::compile(grammar, options)?;
            (Self::of_lazy(&machine, limits, left_out), machine)
        };
        if let Fidelity::Superset | Fidelity::Neither = info.guarantee.fidelity {
            info.precision = Some(PrecisionInfo::new(&machine, &reference()?, limits).map_err(Arc::new));
        }
        Ok((info, machine))
    }
}

impl PrecisionInfo {
    fn new(machine: &Machine, reference: &Reference, limits: &Limits) -> Result<Self> {
        let found = machine.precision(SAMPLES, 0, limits, |sentence| reference.accepts(sentence))?;
        Ok(Self {
            share: found.grammatical as f64 / found.sampled as f64,
            sampled: found.sampled,
            ungrammatical: found.ungrammatical.iter().take(EXAMPLES).map(|words| words.join(" ")).collect(),
        })
    }
}

/// The number of a grammar's sentences, if it is finite and cheap to count.
pub(super) fn sentence_count(grammar: &Grammar, limits: &Limits) -> Option<f64> {
    // Most grammars that are slow to compile are recursive, and that shows at once. A cycle may add no word.
    let Recursion { left, right, cyclic, self_embedding, .. } = grammar.recursion();
    let may_be_finite = self_embedding.is_empty() && left == cyclic && right == cyclic;
    if !may_be_finite || !grammar.dropped_features().is_empty() {
        return None;
    }
    Machine::unbounded(&grammar.unweighted(), &limits.for_analysis()).ok()?.sentence_count(limits)
}

/// The parser that machines are measured against.
pub(super) enum Reference {
    Plain(Box<Parser>),
    Features(Box<FeatureParser>),
}

impl Reference {
    /// The features decide where the plain grammar has dropped some.
    pub fn new(grammar: &Grammar, features: Option<&FeatureGrammar>, limits: &Limits) -> Result<Self> {
        Ok(match features.filter(|_| !grammar.dropped_features().is_empty()) {
            Some(features) => Self::Features(FeatureParser::new(features, limits)?.into()),
            None => Self::Plain(Parser::new(grammar, Algorithm::Earley, limits)?.into()),
        })
    }

    fn accepts(&self, sentence: &str) -> Result<bool> {
        match self {
            Self::Plain(parser) => parser.accepts(sentence),
            Self::Features(parser) => Ok(!parser.parse(sentence)?.is_empty()),
        }
    }

    /// Each typed or unspaced line as a plain sentence, which is grammatical if any division of the line is.
    pub fn divided(&self, corpus: &[String], divider: &Divider, limits: &Limits) -> Result<Vec<String>> {
        let mut reader = divider.reader(limits);
        let mut divide = |line: &String| {
            let is_accepted = reader.check(line, Goal::Best)?.is_accepted();
            let best = reader.plain_sentence(line);
            let needs_features = is_accepted && matches!(self, Self::Features(_));
            let agreeing = if needs_features { reader.find_sentence(line, |plain| self.accepts(plain))? } else { None };
            Ok(agreeing.unwrap_or(best))
        };
        corpus.iter().map(&mut divide).collect()
    }

    pub fn grammatical<'c>(&self, corpus: &'c [String]) -> Result<Vec<&'c str>> {
        let mut grammatical = Vec::new();
        for sentence in corpus {
            grammatical.extend(self.accepts(sentence)?.then_some(sentence.as_str()));
        }
        Ok(grammatical)
    }
}

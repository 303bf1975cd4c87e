//! What the steps hand to each other: a grammar, an automaton or elementary trees.

use std::borrow::Cow;

use crate::formats::{self, GrammarFormat, Header};
use crate::grammar::Grammar;
use crate::lcfg::Lcfg;
use crate::pda::{Pda, Strategy};
use crate::semiring::{Real, Semiring};
use crate::{Limits, Result};

use super::{Step, Target};

pub(super) enum Form<W = Real> {
    Grammar(Grammar<W>),
    Pda(Box<Pda<W>>),
    Lcfg(Box<Lcfg<W>>),
}

impl<W: Semiring> Form<W> {
    pub fn grammar(&self, limits: &Limits) -> Result<Cow<'_, Grammar<W>>> {
        Ok(match self {
            Self::Grammar(grammar) => Cow::Borrowed(grammar),
            Self::Pda(pda) => Cow::Owned(pda.to_grammar(limits)?),
            Self::Lcfg(lcfg) => Cow::Owned(lcfg.to_grammar()),
        })
    }

    /// `strategy` is for what is no automaton yet.
    pub fn pda(&self, strategy: Strategy, limits: &Limits) -> Result<Cow<'_, Pda<W>>> {
        Ok(match self {
            Self::Pda(pda) => Cow::Borrowed(pda),
            _ => Cow::Owned(Pda::of_grammar(&self.grammar(limits)?.without_tags(), strategy)),
        })
    }

    pub fn check_not_empty(&self) -> Result<()> {
        if let Self::Grammar(grammar) = self { grammar.check_not_empty() } else { Ok(()) }
    }

    /// As a grammar, unless the target can hold it as it is.
    pub fn fitted(self, target: Target, limits: &Limits) -> Result<Self> {
        match (&self, target) {
            (Self::Grammar(_), _)
            | (Self::Pda(_), Target::Drawing | Target::Text(GrammarFormat::Pda))
            | (Self::Lcfg(_), Target::Text(GrammarFormat::Lcfg)) => Ok(self),
            _ => Ok(Self::Grammar(self.grammar(limits)?.into_owned())),
        }
    }

    pub fn map_weights<V: Semiring>(&self, convert: impl FnMut(&W) -> V) -> Form<V> {
        match self {
            Self::Grammar(grammar) => Form::Grammar(grammar.map_weights(convert)),
            Self::Pda(pda) => Form::Pda(pda.map_weights(convert).into()),
            Self::Lcfg(lcfg) => Form::Lcfg(lcfg.map_weights(convert).into()),
        }
    }

    pub fn size_after(&self, step: Option<Step>) -> StepSize {
        let (rules, opedal) = match self {
            Self::Grammar(grammar) => return StepSize::of_grammar(step, grammar),
            Self::Pda(pda) => {
                let symbols = pda.transitions().map(|it| it.pop.len() + usize::from(it.word.is_some()) + it.push.len());
                (pda.transitions().len(), symbols.sum())
            }
            Self::Lcfg(lcfg) => (lcfg.size().branches, lcfg.size().size),
        };
        StepSize { step, rules, moore: None, opedal }
    }
}

impl Form {
    /// It must have been [fitted](Self::fitted).
    pub fn text(&self, target: Target, header: &Header, limits: &Limits) -> Result<String> {
        text_of(|text| match (self, target) {
            (_, Target::Drawing) => formats::pda::draw(&*self.pda(Strategy::BottomUp, limits)?, text),
            (Self::Grammar(grammar), Target::Text(format)) => format.write(grammar, header, limits, text),
            (Self::Pda(pda), _) => formats::pda::write(pda, text),
            (Self::Lcfg(lcfg), _) => formats::lcfg::write(lcfg, text),
        })
    }
}

pub(super) fn text_of(write: impl FnOnce(&mut Vec<u8>) -> Result<()>) -> Result<String> {
    let mut text = Vec::new();
    write(&mut text)?;
    Ok(String::from_utf8(text).expect("the writers of grammars give UTF-8"))
}

/// How large a grammar is after one step of a transform.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct StepSize {
    /// The step, or `None` for the input.
    pub step: Option<Step>,
    /// The rules, or an automaton's transitions, or the branches of elementary trees.
    pub rules: usize,
    /// [Moore's size](crate::grammar::GrammarSize::moore), which only a grammar has.
    pub moore: Option<usize>,
    /// [That of Opedal et al.](crate::grammar::GrammarSize::opedal), or the symbols and words of the transitions.
    pub opedal: usize,
}

impl StepSize {
    pub(super) fn of_grammar<W: Semiring>(step: Option<Step>, grammar: &Grammar<W>) -> Self {
        let size = grammar.without_tags().size();
        Self { step, rules: size.rules, moore: Some(size.moore), opedal: size.opedal }
    }
}

//! What the steps hand to each other: a grammar, an automaton or elementary trees.

use std::borrow::Cow;

use lcfst::formats::{self, GrammarFormat, Header};
use lcfst::grammar::Grammar;
use lcfst::lcfg::Lcfg;
use lcfst::pda::{Pda, Strategy};
use lcfst::semiring::{Real, Semiring};
use lcfst::{Limits, Result};

use super::target::Target;

pub enum Form<W = Real> {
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

    /// The columns of `--stats`. Transitions and branches count as rules, and Moore's size is only a grammar's.
    pub fn sizes(&self) -> String {
        match self {
            Self::Grammar(grammar) => sizes(grammar),
            Self::Pda(pda) => {
                let symbols = pda.transitions().map(|it| it.pop.len() + usize::from(it.word.is_some()) + it.push.len());
                format!("{}\t-\t{}", pda.transitions().len(), symbols.sum::<usize>())
            }
            Self::Lcfg(lcfg) => format!("{}\t-\t{}", lcfg.size().branches, lcfg.size().size),
        }
    }
}

pub fn sizes<W: Semiring>(grammar: &Grammar<W>) -> String {
    let size = grammar.without_tags().size();
    format!("{}\t{}\t{}", size.rules, size.moore, size.opedal)
}

impl Form {
    /// It must have been [fitted](Self::fitted).
    pub fn text(&self, target: Target, header: &Header, limits: &Limits) -> Result<Vec<u8>> {
        let mut text = Vec::new();
        match (self, target) {
            (_, Target::Drawing) => formats::pda::draw(&*self.pda(Strategy::BottomUp, limits)?, &mut text),
            (Self::Grammar(grammar), Target::Text(format)) => format.write(grammar, header, limits, &mut text),
            (Self::Pda(pda), _) => formats::pda::write(pda, &mut text),
            (Self::Lcfg(lcfg), _) => formats::lcfg::write(lcfg, &mut text),
        }?;
        Ok(text)
    }
}

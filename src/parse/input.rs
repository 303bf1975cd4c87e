//! What a parser reads: states, and the grammar's words that lead from one to another.

use super::Forest;
use super::forest::{ForestBuilder, NONE, Source};
use crate::automata::lexicon::Lexicon;
use crate::grammar::{Grammar, Word};
use crate::semiring::Semiring;
use crate::support::{Rows, text};
use crate::{Limit, Limits, Result};

#[derive(Clone, Copy)]
pub(crate) struct Scan {
    pub word: Word,
    pub to: u32,
    /// What the forest has for it.
    pub node: u32,
}

/// State 0 is the start. The states of a sentence are its positions.
pub(crate) struct Input {
    pub scans: Rows<Scan>,
    /// For each state where the input may end, what the forest has for that.
    pub endings: Vec<Option<u32>>,
}

/// Finds the grammar's words for a text, as a machine would.
#[derive(Debug)]
pub(crate) struct Vocabulary(Lexicon);

impl Vocabulary {
    pub fn new<W: Semiring>(grammar: &Grammar<W>) -> Self {
        let wildcard = grammar.wildcard().map(|word| word.0);
        Self(Lexicon::new(
            grammar.word_names().clone(),
            vec![0; grammar.words().len()],
            wildcard,
            grammar.ignores_case(),
        ))
    }

    /// The word itself, and then the wildcard.
    pub fn matches(&self, text: &str) -> impl Iterator<Item = Word> + use<> {
        let own = self.0.find(text);
        own.into_iter().chain(self.0.wildcard.filter(|&wildcard| Some(wildcard) != own)).map(Word)
    }

    /// The forest that `fill` makes and gives the root of. A sentence with an unknown word needs no parser.
    pub fn parse<'p, W>(
        &self,
        sentence: &str,
        (source, limits): (&'p Source<W>, &Limits),
        fill: impl FnOnce(&Input, &mut ForestBuilder) -> Result<Option<u32>>,
    ) -> Result<Forest<'p, W>> {
        let (input, mut forest) = (self.input(sentence), ForestBuilder::new(limits));
        if input.scans.iter().take(input.len()).any(<[_]>::is_empty) {
            return Ok(forest.finish(None, source, Vec::new()));
        }
        Limit::ChartWords.check(input.len(), limits.max_chart_words)?;
        let root = fill(&input, &mut forest)?;
        Ok(forest.finish(root, source, Vec::new()))
    }

    /// The number of each word, or else the wildcard's. `None` if a word is unknown.
    pub fn numbers(&self, sentence: &str, limits: &Limits) -> Result<Option<Vec<u32>>> {
        let words: Option<Vec<u32>> = text::words(sentence).map(|word| self.0.find(word)).collect();
        words.map(|words| Limit::ChartWords.check(words.len(), limits.max_chart_words).map(|()| words)).transpose()
    }

    pub fn input(&self, sentence: &str) -> Input {
        let scans = |(text, to)| self.matches(text).map(move |word| Scan { word, to, node: NONE });
        let mut scans: Rows<Scan> = text::words(sentence).zip(1..).map(scans).collect();
        let mut endings = vec![None; scans.len()];
        scans.push([]);
        endings.push(Some(NONE));
        Input { scans, endings }
    }
}

impl Input {
    /// The number of words, if it is a sentence.
    pub fn len(&self) -> usize {
        self.scans.len() - 1
    }
}

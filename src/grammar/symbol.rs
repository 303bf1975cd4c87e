//! The numbers that stand for words, nonterminals and rules.

use crate::support::id;

id! {
    /// A terminal of one grammar, and of the grammars that transforms make from it.
    Word
}

id! {
    /// A nonterminal of one grammar, and of the grammars that transforms make from it.
    Nonterminal
}

id! {
    /// A rule of one grammar.
    RuleId
}

/// What stands on the right of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// A terminal.
    Word(Word),
    /// A nonterminal.
    Nonterminal(Nonterminal),
}

impl Symbol {
    /// The word, if this is one.
    pub fn word(self) -> Option<Word> {
        match self {
            Self::Word(word) => Some(word),
            Self::Nonterminal(_) => None,
        }
    }
    /// The nonterminal, if this is one.
    pub fn nonterminal(self) -> Option<Nonterminal> {
        match self {
            Self::Word(_) => None,
            Self::Nonterminal(nonterminal) => Some(nonterminal),
        }
    }
}

impl From<Word> for Symbol {
    fn from(word: Word) -> Self {
        Self::Word(word)
    }
}

impl From<Nonterminal> for Symbol {
    fn from(nonterminal: Nonterminal) -> Self {
        Self::Nonterminal(nonterminal)
    }
}

/// Where a nonterminal comes from, so that a later step need not read it off the name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// It stands for itself.
    Plain,
    /// A group or a repeat of a speech grammar, which the user did not name.
    Part,
    /// SRGS's GARBAGE or dictation, with the two rules that it was given.
    Garbage,
    /// A category of a feature grammar. Its name is the user's, followed by its features.
    Instance,
    /// A node inside an elementary tree that has this label, with all that adjoins to it.
    Node(Nonterminal),
    /// The first symbols of a long rule.
    Prefix,
    /// The last symbols of a long rule.
    Suffix,
    /// A nonterminal where it lies on a left branch.
    LeftCopy(Nonterminal),
    /// Many phrases, whose rules stay whole.
    List,
    /// This symbol, with the words for its tags around it.
    Tagged(Symbol),
    /// The pair category: what is missing from `goal` once `corner` has been found.
    Pair { goal: Nonterminal, corner: Symbol },
}

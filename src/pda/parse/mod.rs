//! Stringsums and parses by dynamic programming over an automaton's runs (§1.7).

mod butoi;
mod lang;
mod moves;

use self::moves::Moves;
use super::{Pda, Strategy, TransitionId};
use crate::grammar::{Grammar, Symbol};
use crate::parse::Forest;
use crate::parse::forest::Source;
use crate::parse::input::Vocabulary;
use crate::semiring::{Count, Real, Semiring};
use crate::support::text;
use crate::transform::reverse;
use crate::{Limits, Result};

/// A way to sum over runs. All take any automaton, give the same results, and are at worst cubic.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// Lang's, on the [simple](Pda::to_simple) form.
    Lang,
    /// That of Butoi et al., with its split rule, on the [binarized](Pda::binarize) bottom-up form.
    #[default]
    Butoi,
    /// Its mirror image, on the top-down form. It reads from right to left.
    ButoiTopDown,
}

/// Parses with a grammar's [shift-reduce automaton](Pda::of_grammar). It can be shared between threads.
///
/// ```
/// use lcfst::pda::{Algorithm, PdaParser};
///
/// let grammar = lcfst::formats::nltk::parse("S -> S S | 'a'")?;
/// let parser = PdaParser::new(&grammar, Algorithm::Lang, &lcfst::Limits::default());
/// assert_eq!(parser.parse("a a a a")?.count()?.to_u64(), Some(5));
/// # Ok::<(), lcfst::Error>(())
/// ```
#[derive(Debug)]
pub struct PdaParser<W = Real> {
    moves: Moves<W>,
    algorithm: Algorithm,
    source: Source<W>,
    vocabulary: Vocabulary,
    limits: Limits,
}

impl<W: Semiring> PdaParser<W> {
    /// Prepares a grammar, in time linear in its size.
    pub fn new(grammar: &Grammar<W>, algorithm: Algorithm, limits: &Limits) -> Self {
        if algorithm != Algorithm::ButoiTopDown {
            let source = Source { grammar: grammar.clone(), trees: None };
            return Self::of(&Pda::of_grammar(grammar, Strategy::BottomUp), source, algorithm, limits);
        }
        // A top-down run, read backwards, is the postorder of the mirrored tree.
        let mirror = reverse(grammar);
        let source = Source { grammar: mirror.grammar, trees: Some(mirror.trees) };
        Self::of(&Pda::of_grammar(grammar, Strategy::TopDown), source, algorithm, limits)
    }

    /// The transitions' traces must be rules of the source.
    fn of(pda: &Pda<W>, source: Source<W>, algorithm: Algorithm, limits: &Limits) -> Self {
        let moves = match algorithm {
            Algorithm::Lang => Moves::new(pda.to_simple(), false),
            Algorithm::Butoi => Moves::new(pda.to_bottom_up().binarize(), true),
            Algorithm::ButoiTopDown => Moves::new(pda.to_top_down().binarize().reversed(), true),
        };
        Self { moves, algorithm, source, vocabulary: Vocabulary::new(&pda.lexicon), limits: limits.clone() }
    }

    /// All parses of a sentence whose words are separated by white space, as trees of the grammar.
    pub fn parse(&self, sentence: &str) -> Result<Forest<'_, W>> {
        let mut words = Vec::from_iter(text::words(sentence));
        if self.algorithm == Algorithm::ButoiTopDown {
            words.reverse();
        }
        let run = if self.algorithm == Algorithm::Lang { lang::run } else { butoi::run };
        self.vocabulary
            .parse(&words.join(" "), (&self.source, &self.limits), |input, forest| run(&self.moves, input, forest))
    }
}

/// Finds the runs of an automaton on sentences. It can be shared between threads.
///
/// The automaton need not be in normal form: cycles that read nothing are summed as in any [`Forest`].
#[derive(Debug)]
pub struct Runner<W = Real>(PdaParser<W>);

impl<W: Semiring> Runner<W> {
    /// Prepares an automaton, in time linear in its size.
    pub fn new(pda: &Pda<W>, algorithm: Algorithm, limits: &Limits) -> Self {
        // A forest knows its steps' weights as those of rules.
        let mut grammar = pda.lexicon.clone();
        let any = grammar.add_nonterminal("");
        pda.transitions().for_each(|it| _ = grammar.add_rule(any, it.word.map(Symbol::from), it.weight.clone()));
        Self(PdaParser::of(&pda.retraced(), Source { grammar, trees: None }, algorithm, limits))
    }

    /// The total weight of the runs that read a sentence. Fails with [`Error::Diverges`](crate::Error::Diverges)
    /// if it is not finite.
    pub fn stringsum(&self, sentence: &str) -> Result<W> {
        self.0.parse(sentence)?.total()
    }

    /// Their number.
    pub fn count(&self, sentence: &str) -> Result<Count> {
        self.0.parse(sentence)?.count()
    }

    /// The transitions of the cheapest, if there is any.
    pub fn best(&self, sentence: &str) -> Result<Option<Vec<TransitionId>>> {
        let Some(best) = self.0.parse(sentence)?.best()? else { return Ok(None) };
        let mut run = Vec::from_iter(best.tree.postorder.iter().map(|rule| TransitionId(rule.0)));
        if self.0.algorithm == Algorithm::ButoiTopDown {
            run.reverse();
        }
        Ok(Some(run))
    }
}

//! Rewriting a grammar by named steps, and writing it in any format: what `lcfst transform` does.
//!
//! `steps.rs` names the steps, and a new one goes there. `run.rs` takes a source through them.

mod choices;
mod features;
mod form;
mod run;
mod steps;
mod target;
mod weights;

use std::path::PathBuf;

use self::choices::Choices;
pub use self::choices::RulePattern;
pub use self::form::StepSize;
pub use self::steps::Step;
pub use self::target::Target;
use crate::feature::Remedy;
use crate::lcfg::{Anchor, Corners};
use crate::transform::PaullOrder;

/// Steps to apply to a grammar in order, and the format to write it in. With no steps it only converts.
///
/// A step treats a tag as a word. Running fails if a step lacks a setting that it needs, or if no step reads one that
/// was made.
///
/// ```
/// use lcfst::pipeline::{Source, Step, Transform};
///
/// let text = Source::from_text("S -> S 'a' | 'b'")?.transform(&Transform::new([Step::RemoveLeftRecursion]))?;
/// assert!(Source::from_text(text)?.info()?.grammar.unwrap().left_recursive.is_empty());
/// # Ok::<(), lcfst::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Transform {
    steps: Vec<Step>,
    target: Option<Target>,
    output: Option<PathBuf>,
    language: Option<String>,
    measures: bool,
    has_raw_weights: bool,
    remedy: Option<Remedy>,
    choices: Choices,
}

impl Transform {
    /// These steps, with NLTK's format as the target.
    pub fn new(steps: impl IntoIterator<Item = Step>) -> Self {
        Self { steps: steps.into_iter().collect(), ..Self::default() }
    }

    /// Sets the format to write.
    pub fn to(self, target: Target) -> Self {
        Self { target: Some(target), ..self }
    }

    /// Names the file that the caller will write the text to. Its extension gives the format unless [`to`](Self::to)
    /// does, and running fails if it is one of the inputs.
    pub fn for_file(self, path: impl Into<PathBuf>) -> Self {
        Self { output: Some(path.into()), ..self }
    }

    /// Sets the language that a speech grammar declares.
    pub fn language(self, code: impl Into<String>) -> Self {
        Self { language: Some(code.into()), ..self }
    }

    /// Sets whether an [`Event::Measured`](super::Event::Measured) gives the size of the input, and after each step.
    pub fn measure(self, measures: bool) -> Self {
        Self { measures, ..self }
    }

    /// Sets whether the weights stay where the steps put them, though a PCFG's then no longer add up to one.
    pub fn raw_weights(self, has_raw_weights: bool) -> Self {
        Self { has_raw_weights, ..self }
    }
}

/// The settings of single steps.
impl Transform {
    /// Sets how [`Step::Lc1`] and [`Step::Lc2`] apply their filter to feature rules.
    pub fn remedy(self, remedy: Remedy) -> Self {
        Self { remedy: Some(remedy), ..self }
    }

    /// Adds a rule for the steps that hoist, fold or unfold.
    pub fn rule(mut self, rule: RulePattern) -> Self {
        self.choices.rules.push(rule);
        self
    }

    /// Adds a symbol to hoist. A word is in quotes.
    pub fn corner(mut self, symbol: impl Into<String>) -> Self {
        self.choices.corners.push(symbol.into());
        self
    }

    /// Sets whether the steps that hoist leave out the rules that their filters show to be useless, as by default.
    pub fn filters(mut self, filters: bool) -> Self {
        self.choices.no_filters = !filters;
        self
    }

    /// Sets the order of the nonterminals for [`Step::Paull`].
    pub fn ordering(mut self, order: PaullOrder) -> Self {
        self.choices.ordering = Some(order);
        self
    }

    /// Sets the file of the second grammar, for [`Step::Union`] and [`Step::Concatenate`].
    pub fn with(mut self, path: impl Into<PathBuf>) -> Self {
        self.choices.with = Some(path.into());
        self
    }

    /// Makes [`Step::Homomorphism`] put these words, which may be none, in place of one.
    pub fn map(mut self, word: impl Into<String>, words: impl Into<String>) -> Self {
        self.choices.images.push((word.into(), words.into()));
        self
    }

    /// Makes [`Step::Dimension`] keep the trees whose dimension is below this.
    pub fn dimension(mut self, bound: usize) -> Self {
        self.choices.dimension = Some(bound);
        self
    }

    /// Sets the corners that [`Step::Lexicalize`] follows.
    pub fn corners(mut self, side: Corners) -> Self {
        self.choices.side = Some(side);
        self
    }

    /// Sets where [`Step::Lexicalize`] gives an auxiliary tree its word.
    pub fn anchor(mut self, anchor: Anchor) -> Self {
        self.choices.anchor = Some(anchor);
        self
    }
}

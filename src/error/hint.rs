//! The ways around an error, as data. Each front end puts them into its own words.

use crate::{Limit, Size};

/// Something that the caller could change to get past an error or a warning.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Hint {
    /// Raise this limit.
    Raise(Limit),
    /// Name another folder to look in for the grammars that this one refers to.
    AddFolder,
    /// Save a remote grammar under this name, in a folder that is looked in.
    SaveLocally(String),
    /// Fill the rule with this name from a list.
    FillSlot(String),
    /// Name the rule to start from.
    NameStart,
    /// Name the file's encoding.
    NameEncoding,
    /// Name the word that a model has for garbage.
    NameGarbage,
    /// Name the blank of a CTC model.
    NameBlank,
    /// Read the file as a feature grammar.
    ReadFeatures,
    /// Give the symbol table that an FST lacks.
    GiveSymbols,
    /// Give the file to a parser as a lattice.
    ParseLattice,
    /// Make the weights of each nonterminal's rules add up to one.
    Normalize,
    /// Do without the weights.
    DropWeights,
    /// Ignore case already when the machine is compiled.
    CompileIgnoringCase,
    /// Bound the depth or the repeats, in place of asking for a superset.
    UseSubset,
    /// Split the long rules.
    Binarize,
    /// Do not enforce this feature. A superset, or a parser that unifies, does not need that.
    DropFeature(String),
    /// Run the machine lazily, and do not list its states.
    RunLazily,
    /// Give a bound, in place of leaving the depth to be chosen, and run the machine lazily.
    RunLazilyWithoutChoosing,
    /// Run a superset lazily, which also makes it tighter.
    RunSupersetLazily,
    /// Try a smaller depth.
    LowerDepth,
    /// Parse with the oracle, which needs no listed machine.
    ParseWithOracle,
    /// Ask a recognizer for the brackets, which needs none either.
    BracketLazily,
    /// Use this depth, whose machine fits the limits.
    #[non_exhaustive]
    UseDepth {
        /// The depth.
        depth: u32,
        /// Whether it fits only if the rules are binarized from the left.
        needs_left_binarization: bool,
        /// Whether that machine is a subset, as it is unless features were dropped.
        is_subset: bool,
        /// Its estimated size.
        size: Size,
    },
    /// Compile a superset, which forgets as much as it must to fit.
    #[non_exhaustive]
    UseSuperset {
        /// The states that even the loosest one needs, if the limit is below that.
        least_states: Option<usize>,
    },
    /// Compile a superset from the grammar that this machine was made of.
    UseSupersetOfGrammar,
    /// Raise the limits on an explicit machine to these.
    #[non_exhaustive]
    MakeRoom {
        /// [`Limits::max_states`](crate::Limits::max_states).
        max_states: usize,
        /// [`Limits::max_arcs`](crate::Limits::max_arcs).
        max_arcs: usize,
    },
    /// Leave out the rarest n-grams.
    Prune,
}

// A size is a count, and so never NaN.
impl Eq for Hint {}

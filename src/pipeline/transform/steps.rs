//! The steps, each a transform of the library.

use crate::grammar::Grammar;
use crate::lcfg::Lcfg;
use crate::pda::Strategy;
use crate::transform::{self, Binarization, Transformed};
use crate::{Limits, Result};

use super::choices::Choices;
use super::form::Form;
use super::weights::Weight;
use crate::pipeline::names::named;
use crate::pipeline::{Config, Named, Warning};

named! {
    /// One step of a [`Transform`](super::Transform). Each is a function of [`transform`], [`pda`](crate::pda) or
    /// [`lcfg`](crate::lcfg).
    pub enum Step {
        /// Remove all left recursion, also behind empty and unary rules, and shrink.
        RemoveLeftRecursion = "remove-left-recursion",
        /// Make the grammar smaller, with the same trees.
        Shrink = "shrink",
        /// Merge nonterminals that have the same rules.
        MergeEqual = "merge-equal",
        /// Drop the rules that no sentence uses.
        Trim = "trim",
        /// Make the weights probabilities, in the same ratios.
        Normalize = "normalize",
        /// Remove the empty rules.
        RemoveNullary = "remove-nullary",
        /// Remove the rules A -> B.
        RemoveUnary = "remove-unary",
        /// Remove only their cycles.
        RemoveUnaryCycles = "remove-unary-cycles",
        /// Give each word in a longer rule a nonterminal.
        SeparateTerminals = "separate-terminals",
        /// Chomsky normal form.
        Cnf = "cnf",
        /// Greibach normal form.
        Gnf = "gnf",
        /// Split long rules from the left.
        BinarizeLeft = "binarize-left",
        /// Split long rules from the right.
        BinarizeRight = "binarize-right",
        /// Split long rules so that they need the least stack.
        BinarizeMixed = "binarize-mixed",
        /// Johnson's left-corner transform.
        Lc1 = "lc1",
        /// The same with tail calls.
        Lc2 = "lc2",
        /// lc2 of a binarized grammar.
        Lc3 = "lc3",
        /// lc3 with only pair categories on the stack.
        Lc4 = "lc4",
        /// lc2 through left recursion only, as the compiler does it.
        SelectiveLc2 = "selective-lc2",
        /// Paull's algorithm, in the chosen ordering.
        Paull = "paull",
        /// Moore's left factoring.
        Lf = "lf",
        /// Moore's grouping of the rules that are not left-recursive.
        Nlrg = "nlrg",
        /// Moore's left-corner transform.
        Lc = "lc",
        /// The same for left-recursive nonterminals only.
        Lclr = "lclr",
        /// The generalized left-corner transform.
        Glct = "glct",
        /// The selective left-corner transform.
        Slct = "slct",
        /// The mirror image of glct.
        RightCorner = "right-corner",
        /// Speculation, at first symbols or where a chosen rule marks.
        Speculate = "speculate",
        /// Name the parts that a chosen rule marks.
        Fold = "fold",
        /// Put their rules in place of the nonterminals that a chosen rule marks.
        Unfold = "unfold",
        /// Keep the trees whose dimension is below a bound.
        Dimension = "dimension",
        /// Mohri and Nederhof's superset, which does not self-embed.
        MohriNederhof = "mohri-nederhof",
        /// Add the sentences of a second grammar.
        Union = "union",
        /// Follow each sentence by one of a second grammar.
        Concatenate = "concatenate" | "concatenation",
        /// Any number of sentences in a row.
        Star = "star",
        /// Read each sentence backwards.
        Reverse = "reverse" | "reversal",
        /// Replace words as a map says.
        Homomorphism = "homomorphism",
        /// A top-down pushdown automaton.
        PdaTopDown = "pda-top-down",
        /// A bottom-up pushdown automaton.
        PdaBottomUp = "pda-bottom-up",
        /// One that pops and pushes at most one symbol.
        PdaSimple = "pda-simple",
        /// Split the transitions that pop or push more than two.
        PdaBinarize = "pda-binarize",
        /// Binarize, and remove the transitions that only push (top-down: pop).
        PdaRemoveNullary = "pda-remove-nullary",
        /// Remove the transitions that only replace one symbol.
        PdaRemoveUnary = "pda-remove-unary",
        /// Those three, which give the normal form.
        PdaNormalForm = "pda-normal-form",
        /// Drop the transitions that no run uses.
        PdaTrim = "pda-trim",
        /// Elementary trees that each have a word.
        Lexicalize = "lexicalize",
    }
}

/// What a step may need beside its grammar.
pub(super) struct Context<'a, W> {
    pub choices: &'a Choices,
    pub second: Option<&'a Grammar<W>>,
    pub config: &'a Config,
}

type Rewrite<'a, W> = dyn Fn(&Grammar<W>, &Limits) -> Result<Transformed<W>> + 'a;

impl Step {
    pub(super) fn makes_automaton(self) -> bool {
        self.name().starts_with("pda-")
    }

    /// Each step first converts its input to the form that it works on.
    pub(super) fn apply<W: Weight>(self, form: &Form<W>, context: &Context<'_, W>) -> Result<Form<W>> {
        let limits = &context.config.limits;
        if self.makes_automaton() || self == Self::Lexicalize {
            form.check_not_empty()?;
        }
        let pda = || form.pda(Strategy::BottomUp, limits);
        let automaton = match self {
            Self::PdaTopDown => form.pda(Strategy::TopDown, limits)?.to_top_down(),
            Self::PdaBottomUp => pda()?.to_bottom_up(),
            Self::PdaSimple => pda()?.to_simple(),
            Self::PdaBinarize => pda()?.binarize(),
            Self::PdaRemoveNullary => pda()?.remove_nullary(limits)?,
            Self::PdaRemoveUnary => pda()?.remove_unary(limits)?,
            Self::PdaNormalForm => pda()?.normal_form(limits)?,
            Self::PdaTrim => pda()?.trim(limits)?,
            Self::Lexicalize => {
                let lcfg = Lcfg::of_grammar(&*form.grammar(limits)?, context.choices.lexicalization(), limits)?;
                return Ok(Form::Lcfg(lcfg.into()));
            }
            _ => return self.rewrite(&*form.grammar(limits)?, context).map(Form::Grammar),
        };
        Ok(Form::Pda(automaton.into()))
    }

    fn rewrite<W: Weight>(self, grammar: &Grammar<W>, context: &Context<'_, W>) -> Result<Grammar<W>> {
        let Context { choices, config, .. } = *context;
        let result = self.run(grammar, context)?;
        let is_one_of = |steps: &[Self]| steps.contains(&self);
        if self == Self::RemoveLeftRecursion && grammar.has_tags() && !result.recursion().left.is_empty() {
            let (exposed, moved) = transform::expose_left_recursion(grammar, &config.limits)?;
            config.warn(Warning::TagsInEmptyRecursion);
            if !moved.is_empty() {
                config.warn(Warning::TagsMoved(moved));
            }
            return self.run(&exposed, context);
        }
        if (is_one_of(&[Self::Paull, Self::Lc, Self::Lclr])
            || (is_one_of(&[Self::Glct, Self::Slct]) && choices.is_recipe()))
            && let Some(&left) = result.recursion().left.first()
        {
            config.warn(Warning::StillLeftRecursive { nonterminal: result.name(left).to_owned(), step: self });
        }
        Ok(result)
    }

    fn run<W: Weight>(self, grammar: &Grammar<W>, context: &Context<'_, W>) -> Result<Grammar<W>> {
        let (choices, limits) = (context.choices, &context.config.limits);
        let second = || context.second.expect("the choices were checked");
        let with = |transform: &Rewrite<'_, W>| transform::keeping_tags(grammar, |it| transform(it, limits));
        match self {
            Self::RemoveLeftRecursion => with(&transform::remove_left_recursion),
            Self::Shrink => with(&transform::shrink),
            Self::MergeEqual => with(&|it, _| Ok(transform::merge_equal(it))),
            Self::Trim => with(&transform::trim),
            Self::Normalize => with(&transform::normalize),
            Self::RemoveNullary => with(&transform::remove_nullary),
            Self::RemoveUnary => with(&transform::remove_unary),
            Self::RemoveUnaryCycles => with(&transform::remove_unary_cycles),
            Self::SeparateTerminals => with(&transform::separate_terminals),
            Self::Cnf => with(&transform::cnf),
            Self::Gnf => with(&transform::gnf),
            Self::BinarizeLeft => with(&|it, limits| transform::binarize(it, Binarization::Left, limits)),
            Self::BinarizeRight => with(&|it, limits| transform::binarize(it, Binarization::Right, limits)),
            Self::BinarizeMixed => with(&|it, limits| transform::binarize(it, Binarization::Mixed, limits)),
            Self::Lc1 => with(&transform::lc1),
            Self::Lc2 => with(&transform::lc2),
            Self::Lc3 => with(&transform::lc3),
            Self::Lc4 => with(&transform::lc4),
            Self::SelectiveLc2 => with(&transform::selective_lc2),
            Self::Paull => with(&|it, limits| transform::paull(it, choices.order(), limits)),
            Self::Lf => with(&transform::left_factor),
            Self::Nlrg => with(&transform::group_non_left_recursive),
            Self::Lc => with(&transform::lc),
            Self::Lclr => with(&transform::lclr),
            Self::Glct => with(&|it, limits| transform::glct(it, &choices.selection(it)?, limits)),
            Self::Slct => with(&|it, limits| transform::slct(it, &choices.selection(it)?, limits)),
            Self::RightCorner => with(&|it, limits| transform::right_corner(it, &choices.selection(it)?, limits)),
            Self::Speculate if choices.has_marks() => {
                with(&|it, limits| transform::speculate_at(it, &choices.places(it)?, &choices.selection(it)?, limits))
            }
            Self::Speculate => with(&|it, limits| transform::speculate(it, &choices.selection(it)?, limits)),
            Self::Fold => with(&|it, limits| transform::fold(it, &choices.parts(it)?, limits)),
            Self::Unfold => with(&|it, limits| transform::unfold(it, &choices.places(it)?, limits)),
            Self::Dimension => {
                let bound = choices.dimension.expect("the choices were checked");
                with(&|it, limits| transform::bound_dimension(it, bound, limits))
            }
            Self::Reverse => with(&|it, _| Ok(transform::reverse(it))),
            Self::MohriNederhof => transform::mohri_nederhof(grammar, limits),
            Self::Union => transform::union(grammar, second()),
            Self::Concatenate => transform::concatenate(grammar, second()),
            Self::Star => Ok(transform::star(grammar)),
            Self::Homomorphism => {
                let images = choices.images(grammar)?;
                transform::homomorphism(grammar, |word| images.get(word).map(|it| it.split_whitespace()), limits)
            }
            _ => unreachable!("the other steps make no grammar"),
        }
    }
}

//! The steps, each a transform of the library.

use clap::ValueEnum;
use lcfst::grammar::Grammar;
use lcfst::lcfg::Lcfg;
use lcfst::pda::Strategy;
use lcfst::transform::{self, Binarization, Transformed};
use lcfst::{Limits, Result};

use super::choices::Choices;
use super::form::Form;
use super::weights::Weight;
use crate::advice;
use crate::console::Console;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Step {
    /// Remove all left recursion, also behind empty and unary rules, and shrink
    RemoveLeftRecursion,
    /// Make the grammar smaller, with the same trees
    Shrink,
    /// Merge nonterminals that have the same rules
    MergeEqual,
    /// Drop the rules that no sentence uses
    Trim,
    /// Make the weights probabilities, in the same ratios
    Normalize,
    /// Remove the empty rules
    RemoveNullary,
    /// Remove the rules A -> B
    RemoveUnary,
    /// Remove only their cycles
    RemoveUnaryCycles,
    /// Give each word in a longer rule a nonterminal
    SeparateTerminals,
    /// Chomsky normal form
    Cnf,
    /// Greibach normal form
    Gnf,
    /// Split long rules from the left
    BinarizeLeft,
    /// Split long rules from the right
    BinarizeRight,
    /// Split long rules so that they need the least stack
    BinarizeMixed,
    /// Johnson's left-corner transform
    Lc1,
    /// The same with tail calls
    Lc2,
    /// lc2 of a binarized grammar
    Lc3,
    /// lc3 with only pair categories on the stack
    Lc4,
    /// lc2 through left recursion only, as the compiler does it
    SelectiveLc2,
    /// Paull's algorithm, in the order of --ordering
    Paull,
    /// Moore's left factoring
    Lf,
    /// Moore's grouping of the rules that are not left-recursive
    Nlrg,
    /// Moore's left-corner transform
    Lc,
    /// The same for left-recursive nonterminals only
    Lclr,
    /// The generalized left-corner transform
    Glct,
    /// The selective left-corner transform
    Slct,
    /// The mirror image of glct
    RightCorner,
    /// Speculation, at first symbols or where --rule marks
    Speculate,
    /// Name the parts that --rule marks
    Fold,
    /// Put their rules in place of the nonterminals that --rule marks
    Unfold,
    /// Keep the trees whose dimension is below --dimension
    Dimension,
    /// Mohri and Nederhof's superset, which does not self-embed
    MohriNederhof,
    /// Add the sentences of --with
    Union,
    /// Follow each sentence by one of --with
    #[value(alias = "concatenation")]
    Concatenate,
    /// Any number of sentences in a row
    Star,
    /// Read each sentence backwards
    #[value(alias = "reversal")]
    Reverse,
    /// Replace words as --map says
    Homomorphism,
    /// A top-down pushdown automaton
    PdaTopDown,
    /// A bottom-up pushdown automaton
    PdaBottomUp,
    /// One that pops and pushes at most one symbol
    PdaSimple,
    /// Split the transitions that pop or push more than two
    PdaBinarize,
    /// Binarize, and remove the transitions that only push (top-down: pop)
    PdaRemoveNullary,
    /// Remove the transitions that only replace one symbol
    PdaRemoveUnary,
    /// Those three, which give the normal form
    PdaNormalForm,
    /// Drop the transitions that no run uses
    PdaTrim,
    /// Elementary trees that each have a word
    Lexicalize,
}

/// What a step may need beside its grammar.
pub struct Setting<'a, W> {
    pub choices: &'a Choices,
    pub other: Option<&'a Grammar<W>>,
    pub limits: &'a Limits,
    pub console: &'a Console,
}

type Transform<'a, W> = dyn Fn(&Grammar<W>, &Limits) -> Result<Transformed<W>> + 'a;

impl Step {
    pub fn name(self) -> String {
        self.to_possible_value().expect("no step is hidden").get_name().to_owned()
    }

    pub fn makes_automaton(self) -> bool {
        self.name().starts_with("pda-")
    }

    /// Each step first converts its input to the form that it works on.
    pub fn apply<W: Weight>(self, form: &Form<W>, setting: &Setting<'_, W>) -> Result<Form<W>> {
        let limits = setting.limits;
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
                let lcfg = Lcfg::of_grammar(&*form.grammar(limits)?, setting.choices.lexicalization(), limits)?;
                return Ok(Form::Lcfg(lcfg.into()));
            }
            _ => return self.rewrite(&*form.grammar(limits)?, setting).map(Form::Grammar),
        };
        Ok(Form::Pda(automaton.into()))
    }

    fn rewrite<W: Weight>(self, grammar: &Grammar<W>, setting: &Setting<'_, W>) -> Result<Grammar<W>> {
        let Setting { choices, limits, console, .. } = *setting;
        let result = self.run(grammar, setting)?;
        let is_one_of = |steps: &[Self]| steps.contains(&self);
        if self == Self::RemoveLeftRecursion && grammar.has_tags() && !result.recursion().left.is_empty() {
            let (exposed, moved) = transform::expose_left_recursion(grammar, limits)?;
            console.warn(
                "tags lie in a recursion that reads no word, so a sentence may get those of another of its derivations",
            );
            if !moved.is_empty() {
                let tags = advice::list_tags(&moved);
                console.warn(format!("these tags had to move behind a left-recursive call: {tags}"));
            }
            return self.run(&exposed, setting);
        }
        if (is_one_of(&[Self::Paull, Self::Lc, Self::Lclr])
            || (is_one_of(&[Self::Glct, Self::Slct]) && choices.is_recipe()))
            && let Some(&left) = result.recursion().left.first()
        {
            let (step, name) = (self.name(), result.name(left));
            console.warn(format!(
                "{name} is still left-recursive after {step}, by way of an empty rule, a cycle or a tag; \
                 remove-left-recursion handles those"
            ));
        }
        Ok(result)
    }

    fn run<W: Weight>(self, grammar: &Grammar<W>, setting: &Setting<'_, W>) -> Result<Grammar<W>> {
        let Setting { choices, limits, other, .. } = *setting;
        let other = || other.expect("--with was checked");
        let with = |transform: &Transform<'_, W>| transform::keeping_tags(grammar, |it| transform(it, limits));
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
                let bound = choices.dimension.expect("--dimension was checked");
                with(&|it, limits| transform::bound_dimension(it, bound as usize, limits))
            }
            Self::Reverse => with(&|it, _| Ok(transform::reverse(it))),
            Self::MohriNederhof => transform::mohri_nederhof(grammar, limits),
            Self::Union => transform::union(grammar, other()),
            Self::Concatenate => transform::concatenate(grammar, other()),
            Self::Star => Ok(transform::star(grammar)),
            Self::Homomorphism => {
                let images = choices.images(grammar)?;
                transform::homomorphism(grammar, |word| images.get(word).map(|it| it.split_whitespace()), limits)
            }
            _ => unreachable!("the other steps make no grammar"),
        }
    }
}

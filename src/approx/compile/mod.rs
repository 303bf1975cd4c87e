//! From a grammar to a machine.
//!
//! [`network_of_costs`] is the whole way from a grammar to its network:
//!
//! 1. The public transforms trim and binarize the grammar, and remove empty rules and unary cycles.
//! 2. If there is a bound, each nonterminal gets a copy for when it lies on a left branch, since only there does it
//!    make the stack of Johnson's parser grow.
//! 3. The selective left-corner transform turns left recursion into right recursion among pair categories.
//! 4. [`goals`] makes an automaton of each goal's pair categories, and [`pushes`] gives each move its push.
//!
//! [`Machine::compile_without_tagger`] then settles the bound. The network depends only on the bound's kind, not its value.
//! [`superset`] chooses the pushes of a superset that was given no number of frames, and [`depths`] answers questions
//! about all depths at once.

mod depths;
mod goals;
mod pushes;
mod superset;

pub use depths::{DepthSurvey, survey_depths, weight_kept};
pub(super) use superset::lazy_superset;

use self::pushes::Pushes;
use super::network::heights;
use super::network::{CompiledBound, Network};
use super::options::TagUse;
use super::{Bound, DEFAULT_DEPTH, Definition, Machine, Options, Rules, Tagger};
use crate::grammar::Grammar;
use crate::semiring::{CostSemiring, Log, Semiring, Tropical};
use crate::transform::tags::Carried;
use crate::transform::{self, Binarization, lists, sides};
use crate::{Error, Limits, Result};

/// What the compiler writes into the pushes of the network's moves.
#[derive(Clone, Copy, PartialEq)]
enum PushMeaning {
    /// Every push is zero.
    Nothing,
    /// A push is how much the left-corner parser's stack grows.
    Depth,
    /// The same, for a machine that forgets. There equal goals are not shared, so that each keeps its own callers.
    Keep,
    /// A push numbers the categories that the stack gains. No category may be there more often than this.
    Repeats(u32),
}

impl Machine {
    /// Compiles a grammar. Time and size do not depend on the bound's value. They are near linear in
    /// the grammar. Only [`Bound::Keep`] adds to that: each goal has an arc for each pair of nonterminals that it is
    /// left-recursive with, and of which one is the first child of the other.
    ///
    /// A bound that cuts nothing off gives the exact machine.
    pub fn compile(grammar: &Grammar, options: &Options) -> Result<Self> {
        let mut machine = Self::compile_without_tagger(grammar, options)?;
        if options.tags == TagUse::Store {
            let tagger = grammar.has_tags().then(|| Tagger::of_grammar(&machine, grammar, false, &[], options));
            machine.definition.tagger = tagger.transpose()?;
            machine.definition.rules = Some(Rules::Read(grammar.clone().into()));
        }
        Ok(machine)
    }

    /// A machine with just the grammar's sentences. Its stack may grow without end, so only the lazy back end can run
    /// it, and what it says of its own bound means nothing.
    pub(crate) fn unbounded(grammar: &Grammar, limits: &Limits) -> Result<Self> {
        Self::unbounded_with_tags(grammar, TagUse::Ignore, limits)
    }

    /// The same, where the tags may be read as words.
    pub(super) fn unbounded_with_tags(grammar: &Grammar, tags: TagUse, limits: &Limits) -> Result<Self> {
        let options = &Options { tags, ..Options::default().limits(limits.clone()) };
        if grammar.recursion().self_embedding.is_empty() {
            return Self::compile_without_tagger(grammar, options);
        }
        check(grammar, options)?;
        // No move pushes, so no depth cuts anything off.
        let (network, _) = network_of(grammar, PushMeaning::Nothing, options)?;
        Ok(assemble(grammar, options, network, CompiledBound::Depth { spare: 0 }, Bound::Depth(1)))
    }

    /// Whether it is such a machine, of a grammar that nests. A sentence can then take cubic time even in the DFA.
    pub(crate) fn nests_without_bound(&self) -> bool {
        self.definition.compiled_bound == CompiledBound::Depth { spare: 0 } && self.network().highest_push() == 0
    }

    /// The machine without its tagger.
    pub(super) fn compile_without_tagger(grammar: &Grammar, options: &Options) -> Result<Self> {
        check(grammar, options)?;
        let self_embeds = || !grammar.recursion().self_embedding.is_empty();
        let bound = match options.bound {
            Bound::Automatic if self_embeds() => Bound::Depth(DEFAULT_DEPTH),
            Bound::Superset if self_embeds() => return lazy_superset(grammar, options),
            Bound::Superset => Bound::Automatic,
            bound => bound,
        };
        let meaning = match bound {
            Bound::Automatic | Bound::Superset => PushMeaning::Nothing,
            Bound::Depth(_) => PushMeaning::Depth,
            Bound::Keep(_) => PushMeaning::Keep,
            Bound::Repeats(most) => PushMeaning::Repeats(most),
        };
        let options = &if meaning == PushMeaning::Nothing { options.with_large_copy_budget() } else { options.clone() };
        let (mut network, counting) = network_of(grammar, meaning, options)?;
        // What is forgotten depends on the stacks themselves, so the file must hold those.
        if meaning == PushMeaning::Keep && network.is_left_recursive() {
            network = network.left_recursion().removed(semiring(grammar, options), &options.limits)?;
        }
        let most = heights::greatest(&network, |step| step.push)[network.start as usize];
        // The pair category on top is not pushed by any move, hence one less. A bound that the stack never reaches
        // gives way to the exact machine.
        let compiled_bound = match (bound, counting) {
            (Bound::Depth(depth), _) if most >= depth => CompiledBound::Depth { spare: depth - 1 },
            (Bound::Keep(keep), _) if most >= keep => CompiledBound::Keep { frames: keep - 1 },
            (_, Some(repeats)) if most > 0 => repeats,
            _ if meaning == PushMeaning::Nothing => CompiledBound::None,
            _ => return Self::compile_without_tagger(grammar, &options.clone().bound(Bound::Automatic)),
        };
        Ok(assemble(grammar, options, network, compiled_bound, bound))
    }
}

/// Fails on a bound of zero, on a weight that is negative or not finite, and on a grammar with no sentence.
pub(super) fn check(grammar: &Grammar, options: &Options) -> Result<()> {
    if options.bound.is_zero() {
        return Err(Error::Unsupported("a bound must be at least 1".into()));
    }
    if let Some(rule) = grammar.rules().find(|rule| !(0.0..f64::INFINITY).contains(&rule.weight.0)) {
        let (text, weight) = (grammar.describe(rule.id), rule.weight.0);
        return Err(Error::Unsupported(format!("{text} has the weight {weight}; weights are finite and not negative")));
    }
    grammar.check_not_empty()
}

/// Nested empty phrases can double a cost at each level, until the sums along a path overflow.
fn check_costs<W: Semiring>(grammar: &Grammar<W>) -> Result<()> {
    if grammar.rules().all(|rule| (rule.weight.as_cost() as f32).is_finite()) {
        return Ok(());
    }
    Err(Error::Unsupported("the cost of an empty phrase does not fit an FST, whose costs have 32 bits".into()))
}

/// Makes the machine of a network, with the grammar's words.
fn assemble(
    grammar: &Grammar,
    options: &Options,
    network: Network,
    compiled_bound: CompiledBound,
    bound: Bound,
) -> Machine {
    let (semiring, wildcard) = (semiring(grammar, options), grammar.wildcard().map(|word| word.0));
    let (dropped_features, ignores_case) = (grammar.dropped_features().to_vec(), grammar.ignores_case());
    let definition = Definition {
        wildcard,
        ignores_case,
        dropped_features,
        is_partly_read: grammar.is_partly_read,
        ..Definition::new(network, compiled_bound, semiring, bound)
    };
    let with_tags = (options.tags == TagUse::Emit).then(|| with_tag_words(grammar));
    let named = with_tags.as_ref().unwrap_or(grammar);
    Machine::with_used_words(definition, named.words().map(|word| named.name(word)))
}

/// The grammar's words, then one for each tag, and then one for each tag that has moved.
pub(super) fn with_tag_words(grammar: &Grammar) -> Grammar {
    let mut with_tags = grammar.without_rules();
    with_tags.add_tag_words(2 * grammar.tags.texts.len());
    with_tags
}

/// The network of a grammar with no bound on its stack, and the costs of the best derivations.
pub(super) fn unbounded_network(grammar: &Grammar, options: &Options) -> Result<Network> {
    Ok(network_of(grammar, PushMeaning::Nothing, &options.clone().semiring(CostSemiring::Tropical))?.0)
}

/// The semiring that is used. A grammar without weights gets the tropical one, since sums would count its derivations.
fn semiring(grammar: &Grammar, options: &Options) -> CostSemiring {
    if grammar.is_weighted() { options.semiring } else { CostSemiring::Tropical }
}

/// The network of a grammar, and for [`PushMeaning::Repeats`] the bound that explains its pushes.
fn network_of(grammar: &Grammar, meaning: PushMeaning, options: &Options) -> Result<(Network, Option<CompiledBound>)> {
    let semiring = semiring(grammar, options);
    let options = options.clone().semiring(semiring);
    match semiring {
        CostSemiring::Tropical => network_of_costs(grammar.map_weights(|it| Tropical(it.cost())), meaning, &options),
        CostSemiring::Log => network_of_costs(grammar.map_weights(|it| Log(it.cost())), meaning, &options),
    }
}

/// The same, for a grammar whose weights are already costs in the semiring of the options.
fn network_of_costs<W: Semiring>(
    mut grammar: Grammar<W>,
    meaning: PushMeaning,
    options: &Options,
) -> Result<(Network, Option<CompiledBound>)> {
    let limits = &options.limits;
    grammar.forget_origins();
    let emits = options.tags == TagUse::Emit && grammar.has_tags();
    if grammar.has_tags() && !emits {
        grammar = grammar.without_tags();
    }
    // Tags that are to be emitted are carried beside the rules through these transforms, so that they change no push.
    let mut carried = Carried::new(grammar, limits).apply(|it| transform::trim(it, limits))?;
    // With no bound to serve, binarize to the left: that turns each goal's rules into a trie.
    let binarization = if meaning == PushMeaning::Nothing { Some(Binarization::Left) } else { options.binarization };
    if let Some(Binarization::Left | Binarization::Mixed) = binarization {
        carried = carried.apply(|it| lists::set_lists_aside(it, limits))?;
    }
    if let Some(strategy) = binarization {
        carried = carried.apply(|it| transform::binarize(it, strategy, limits))?;
    }
    // Without empty rules, left and right recursion show in the first and last symbols of rules.
    if carried.grammar.rules().any(|rule| rule.rhs.is_empty()) {
        carried = carried.apply(|it| transform::remove_nullary_unsplit(it, limits))?;
        check_costs(&carried.grammar)?;
    }
    carried = carried.apply(|it| transform::remove_unary_cycles(it, limits))?;
    let unsided = (meaning != PushMeaning::Nothing || emits).then(|| carried.grammar.clone());
    if unsided.is_some() {
        carried = carried.apply(|it| sides::split(it, sides::Purpose::StackHeight, limits))?;
    }
    let mut pushes = Pushes::new(meaning, unsided.as_ref(), &carried.grammar);
    let grammar = if emits { carried.place_tags(true).0 } else { carried.grammar };
    let most_copied = if options.max_copied_rules > 0 {
        options.max_copied_rules.saturating_add(grammar.rules().len() / 4)
    } else {
        0
    };
    let left_corner = transform::selective_lc2_within(&grammar, most_copied, limits)?.grammar;
    drop(grammar);
    let network = goals::network(&left_corner, options.semiring, &mut pushes);
    Ok((network, pushes.into_compiled_bound()))
}

//! An explicit superset that spends a budget of states on its measured errors.
//!
//! It begins with one copy of each of the [`subgrammars`], whose exit leads to all its callers. That accepts too much,
//! since a sentence can enter by one call and leave by another. Each further one of the [`copies`] takes some callers
//! for itself, and so keeps them apart from the rest. Each round of the [`search`](mod@search) takes four steps.
//!
//! 1. [`near_misses`] edits random [`sentences`], and keeps those that the machine accepts and the grammar does not.
//! 2. [`wrong_returns`] follows their paths, and counts the sites that are to blame.
//! 3. [`rates`] spreads those counts over all calls, and [`splits`] makes copies where they promise most for the price.
//! 4. [`sizes`] reduces the [`acceptor`] of the copies, and compares it with the budget.
//!
//! Any copies give a superset, in which no sentence costs more than in the grammar. The errors decide only how tight it is.

mod acceptor;
mod copies;
mod lexical;
mod near_misses;
mod places;
mod rates;
mod search;
mod sentences;
mod sizes;
mod splits;
mod subgrammars;
mod wrong_returns;

use self::copies::Copies;
use self::lexical::inline_lexical_categories;
use self::near_misses::NearMisses;
use self::search::search;
use self::sizes::Sizes;
use self::subgrammars::Subgrammars;
use super::{Explicit, too_large};
use crate::Result;
use crate::approx::compile::lazy_superset;
use crate::approx::network::classes::Classes;
use crate::approx::{Bound, Decoder, Fidelity, Machine, Options};
use crate::grammar::Grammar;

/// Where states and arcs must be weighed against each other, a state counts as this many arcs.
const ARCS_PER_STATE: usize = 32;

/// Compiles a grammar to the superset that the limits pay for.
pub(super) fn within_budget(grammar: &Grammar, options: &Options) -> Result<Explicit> {
    let (machine, limits) = (lazy_superset(grammar, options)?, &options.limits);
    let machine = machine.without_left_recursion(limits)?;
    let (network, semiring) = (machine.network(), machine.semiring());
    let classes = Classes::new(network, machine.words().len(), true);
    let sizes = Sizes { classes: &classes, semiring, decoder: options.decoder, backs_off: false, limits };

    // Inlined words and Kaldi's form both make the first machine larger. The tightest budgets do without them.
    let divisions = [&inline_lexical_categories(network, semiring), network].map(Subgrammars::new);
    let forms = [true, false].into_iter().filter(|&backs_off| !backs_off || options.decoder == Decoder::Kaldi);
    let mut first = None;
    for (backs_off, subgrammars) in forms.flat_map(|backs_off| divisions.iter().map(move |it| (backs_off, it))) {
        let sizes = Sizes { backs_off, ..sizes };
        first = sizes.build(Copies::new(subgrammars)).map(|superset| (superset, sizes));
        if first.as_ref().is_some_and(|(superset, _)| sizes.size(&superset.acceptor).fits(limits)) {
            break;
        }
    }
    let (first, sizes) = first.expect("only Kaldi's form can fail");

    let exact = Machine::unbounded_with_tags(grammar, options.tags, limits)?;
    let mut near_misses = NearMisses::new(machine, &classes, &exact, limits);
    let corpus_parsed =
        Some(near_misses.add_corpus(&options.corpus, machine, limits)?).filter(|_| !options.corpus.is_empty());
    let (acceptor, precision_at_stop) = search(first, &mut near_misses, &sizes)?;
    let (acceptor, form) = sizes.simplest(acceptor);
    if !sizes.size(&acceptor).fits(limits) {
        return Err(too_large(sizes.size(&acceptor), limits));
    }
    let fidelity = Fidelity::Superset.unless_partly_read(grammar.is_partly_read);
    Ok(Explicit {
        fidelity,
        bound: Bound::Superset,
        corpus_parsed,
        precision_at_stop,
        ..machine.explicit(acceptor, &classes, form)?
    })
}

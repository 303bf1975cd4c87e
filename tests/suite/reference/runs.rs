//! Pushdown automata by their definition: random ones, and their runs one step at a time.

use std::collections::{BTreeMap, BTreeSet};

use lcfst::pda::{Pda, StackSymbol, State, Transition};
use lcfst::semiring::{Real, Semiring};
use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;

use super::exact::{Strings, add};
use super::toy::WORDS;

pub type Configuration = (State, Vec<StackSymbol>);

/// Automata of up to three states and two symbols, with any pops and pushes. The weights are 1 or 2.
pub fn any_pda() -> impl Strategy<Value = String> {
    (1..=3usize).prop_flat_map(|states| {
        let symbols = |lengths| vec(prop_oneof![Just(" X"), Just(" Y")], lengths).prop_map(|it| it.concat());
        let stack =
            move || prop_oneof![4 => symbols(0..=0), 4 => symbols(1..=1), 2 => symbols(2..=2), 1 => symbols(3..=4)];
        let side = move || (0..states, stack()).prop_map(|(state, stack)| format!("q{state}{stack}"));
        let transition =
            (side(), option::weighted(0.6, 0..2usize), side(), 1..=2).prop_map(|(from, word, to, weight)| {
                format!("{from} '{}' -> {to} [{weight}]\n", word.map_or("", |word| WORDS[word]))
            });
        (side(), side(), vec(transition, 1..=7))
            .prop_map(|(first, last, lines)| format!("%initial {first}\n%final {last}\n{}", lines.concat()))
    })
}

pub fn read(text: &str) -> Pda {
    lcfst::formats::pda::parse(text).unwrap()
}

pub fn ends<W: Semiring>(pda: &Pda<W>) -> [Configuration; 2] {
    [pda.initial(), pda.accepting()].map(|it| (it.state, it.stack.clone()))
}

/// Where a transition leads, if it can be taken.
pub fn take<W>(transition: &Transition<'_, W>, (state, stack): &Configuration) -> Option<Configuration> {
    let below = stack.strip_suffix(transition.pop).filter(|_| *state == transition.from)?;
    Some((transition.to, [below, transition.push].concat()))
}

/// The stringsums of the short strings. Long runs must come to weigh zero, as in a truncated series.
/// `None` if the runs are too many to follow.
pub fn stringsums<W: Semiring>(pda: &Pda<W>, longest: usize) -> Option<Strings<W>> {
    let ([first, last], mut sums) = (ends(pda), Strings::new());
    let mut runs = BTreeMap::from([((first, String::new()), W::one())]);
    while !runs.is_empty() {
        for ((at, text), weight) in std::mem::take(&mut runs) {
            add(&mut sums, (at == last).then(|| (text.clone(), weight.clone())));
            for (transition, next) in pda.transitions().filter_map(|it| Some((it, take(&it, &at)?))) {
                let (text, weight) =
                    (text.clone() + transition.word.map_or("", |it| pda.word(it)), weight.times(transition.weight));
                if text.len() <= longest && !weight.is_zero() {
                    runs.entry((next, text)).and_modify(|sum: &mut W| *sum = sum.plus(&weight)).or_insert(weight);
                }
            }
            if runs.len() > 1000 {
                return None;
            }
        }
    }
    Some(sums)
}

/// The configurations that are reached with no stack higher than this.
pub fn reachable(pda: &Pda<Real>, highest: usize) -> BTreeSet<Configuration> {
    let (mut seen, mut todo) = (BTreeSet::new(), vec![ends(pda)[0].clone()]);
    while let Some(at) = todo.pop() {
        if at.1.len() <= highest && seen.insert(at.clone()) {
            todo.extend(pda.transitions().filter_map(|it| take(&it, &at)));
        }
    }
    seen
}

/// All stacks of up to this height.
pub fn stacks(pda: &Pda, highest: usize) -> Vec<Vec<StackSymbol>> {
    let longer = |stacks: &Vec<Vec<_>>| {
        Some(stacks.iter().flat_map(|below| pda.symbols().map(move |top| [&below[..], &[top]].concat())).collect())
    };
    std::iter::successors(Some(vec![Vec::new()]), longer).take(highest + 1).flatten().collect()
}

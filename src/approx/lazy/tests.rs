//! The worked example in the headers of `network`, `stacks` and `lazy`, and in `docs/architecture.md`.

use std::collections::BTreeSet;

use super::Stepper;
use crate::approx::network::RETURN;
use crate::approx::stacks::{BOTTOM, StackSets};
use crate::approx::{Bound, Machine, Options};
use crate::automata::lazy::StateSource;
use crate::transform::Binarization;

/// The machine, and its states in the order in which a search from the start meets them.
fn example() -> (Machine, Vec<u32>) {
    let grammar = crate::formats::nltk::parse("S -> '(' S ')' | 'x' | 'x' '!'").unwrap();
    let options = Options::default().bound(Bound::Depth(2)).binarization(Some(Binarization::Left));
    let machine = Machine::compile(&grammar, &options).unwrap();
    let (network, mut order) = (machine.network(), Vec::new());
    let mut todo = vec![network.start];
    while let Some(state) = todo.pop() {
        if state != RETURN && !order.contains(&state) {
            order.push(state);
            let moves: Vec<_> = network.moves(state).collect();
            todo.extend(moves.iter().rev().map(|(step, _)| step.next));
        }
    }
    (machine, order)
}

fn letter(order: &[u32], state: u32) -> &'static str {
    order.iter().position(|&it| it == state).map_or("return", |at| &"ABCDEFGHIJ"[at..=at])
}

/// Each stack of a set, from the top down.
fn stacks(sets: &StackSets<()>, set: u32, order: &[u32]) -> BTreeSet<String> {
    let of_node = |state, below| match state {
        BOTTOM => vec![String::new()],
        _ => stacks(sets, below, order).iter().map(|rest| format!("{}{rest}", letter(order, state))).collect(),
    };
    sets.get(set).iter().flat_map(|node| of_node(node.state, node.below)).collect()
}

#[test]
fn the_network_is_the_one_that_is_shown() {
    let (machine, order) = example();
    let mut moves = Vec::new();
    for &state in &order {
        moves.extend(machine.network().moves(state).map(|(step, callee)| {
            let symbol = callee.map_or_else(|| machine.lexicon.words().get(step.symbol), |it| letter(&order, it));
            format!("{} {symbol} {} {}", letter(&order, state), step.push, letter(&order, step.next))
        }));
    }
    let expected = "A ( 0 B, A x 0 D, A x 0 return, B A 1 C, C ) 0 return, D ! 0 return";
    assert_eq!(moves.join(", "), expected);
}

#[test]
fn the_stacks_are_those_that_are_shown() {
    let (machine, order) = example();
    let shown: [(&str, &[&str]); 5] =
        [("", &["A"]), ("(", &["B"]), ("( x", &["C", "DC"]), ("( x )", &[""]), ("( (", &[])];
    for (sentence, expected) in shown {
        let mut stepper = Stepper::<()>::new(&machine);
        let mut set = stepper.start();
        for word in sentence.split_whitespace() {
            set = stepper.read(set, machine.lexicon.find(word).unwrap(), usize::MAX).unwrap();
        }
        assert_eq!(Vec::from_iter(stacks(&stepper.stacks.sets, set, &order)), expected, "{sentence}");
    }
}

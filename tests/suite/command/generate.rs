//! `generate`.

use super::{BRACKETS, TEA};
use crate::support::command::Folder;

#[test]
fn a_seed_fixes_the_sentences() {
    let folder = Folder::with_grammar(TEA);
    let [first, again, other] = [1, 1, 2].map(|seed| folder.run(&format!("generate g.cfg -n 50 --seed {seed}")).done());
    assert!(first == again && first != other);
    assert_eq!(folder.verdicts("g.cfg", first.lines()), [true; 50]);
}

#[test]
fn a_machine_generates_within_its_bound() {
    let folder = Folder::with_grammar(BRACKETS);
    folder.run("compile g.cfg --binarize left --depth 3 -o m.fst").done();
    for source in ["m.fst", "g.cfg --binarize left --depth 3"] {
        let output = folder.run(&format!("generate {source} -n 200 --seed 1")).done();
        let distinct: std::collections::BTreeSet<_> = output.lines().collect();
        assert_eq!(Vec::from_iter(distinct), ["( ( x ) )", "( x )", "x"], "{source}");
    }
}

#[test]
fn weights_set_the_frequencies() {
    let folder = Folder::with_grammar("S -> 'a' [0.9] | 'b' [0.1]");
    for source in ["g.cfg", "g.cfg --depth 1"] {
        let rare = folder.run(&format!("generate {source} -n 10000 --seed 1")).done().matches('b').count();
        assert!((850..1150).contains(&rare), "{source}: {rare}");
    }
}

#[test]
fn a_grammar_that_tends_to_grow_still_ends() {
    let output = Folder::with_grammar("S -> S S S S | S S | 'a'").run("generate g.cfg -n 100 --seed 1").done();
    assert_eq!(output.lines().filter(|line| line.split(' ').all(|word| word == "a")).count(), 100);
}

#[test]
fn lengths_can_be_chosen() {
    let folder = Folder::with_grammar(TEA);
    let output = folder.run("generate g.cfg --seed 1 --min-words 4 --max-words 6").done();
    assert_eq!(output.lines().filter(|line| line.split(' ').count() == 5).count(), 10);
    folder.run("generate g.cfg --min-words 2 --max-words 2").says(3, "--max-tries");
}

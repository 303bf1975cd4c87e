//! Nothing recurses on the length of its input.

use super::{BRACKETS, nested};
use crate::support::command::Folder;

const LONG: usize = 100_000;

fn compiles_and_accepts(rules: impl Iterator<Item = String>, sentence: &str) {
    let folder = Folder::with_grammar(rules.collect::<String>());
    for out in ["m.lcf", "m.fst"] {
        folder.run(&format!("compile g.cfg -o {out}")).says(0, "exact");
        assert_eq!(folder.verdicts(out, [sentence, &format!("{sentence} a")]), [true, false], "{out}");
    }
    assert_eq!(folder.run("generate g.cfg -n 1 --max-sentence-words 1M").done().trim(), sentence.trim());
    folder.run("info g.cfg").done();
}

fn chain(rhs: impl Fn(usize) -> String) -> impl Iterator<Item = String> {
    (0..LONG).map(move |n| format!("N{n} -> {}\n", if n + 1 < LONG { rhs(n + 1) } else { "'a'".into() }))
}

#[test]
fn a_chain_to_the_right() {
    compiles_and_accepts(chain(|next| format!("'a' N{next}")), &"a ".repeat(LONG));
}

#[test]
fn a_chain_to_the_left() {
    compiles_and_accepts(chain(|next| format!("N{next} 'a'")), &"a ".repeat(LONG));
}

#[test]
fn a_chain_of_unary_rules() {
    compiles_and_accepts(chain(|next| format!("N{next}")), "a");
}

#[test]
fn one_long_rule() {
    compiles_and_accepts([format!("S -> {}", "'a' ".repeat(LONG))].into_iter(), &"a ".repeat(LONG));
}

#[test]
fn a_deep_sentence() {
    let folder = Folder::with_grammar(BRACKETS);
    for bound in ["--superset", "--depth 1000000"] {
        assert_eq!(folder.verdicts(&format!("g.cfg {bound}"), [nested(LONG)]), [true], "{bound}");
    }
    folder
        .feed("apply g.cfg --depth 1000000 --cache 64K", nested(LONG))
        .says(3, "--cache")
        .says(3, "a smaller --depth");
}

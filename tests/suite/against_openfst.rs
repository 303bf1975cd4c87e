//! Our explicit machines beside OpenFst's.

use lcfst::approx::{Form, Options, compile_fst};
use lcfst::formats::nltk;
use proptest::collection::vec;
use proptest::prelude::*;

use crate::reference::toy::{WORDS, any_grammar};
use crate::support::command::{Folder, project};
use crate::support::openfst::{info, pipe, size, written};
use crate::support::outside::tool;
use crate::support::properties::{config, modest, options};

/// Brzozowski's construction starts afresh, so it owes nothing to how we grouped the states.
const REBUILD: [&str; 7] =
    ["fstreverse", "fstrmepsilon", "fstdeterminize", "fstreverse", "fstrmepsilon", "fstdeterminize", "fstminimize"];

fn assert_minimal(fst: &[u8], rebuild: &[&str]) -> Option<()> {
    let facts = info(fst)?;
    for property in ["acceptor", "input deterministic", "input label sorted", "accessible", "coaccessible"] {
        assert_eq!(facts[property], "y", "{property}");
    }
    assert_eq!(facts["input/output epsilons"], "n");
    assert_eq!(size(fst), size(&pipe(fst, rebuild)?));
    Some(())
}

/// Source, target and word; no word is ε.
fn nfa() -> impl Strategy<Value = Vec<(usize, usize, Option<usize>)>> {
    vec((0..7usize, 0..7usize, prop::option::weighted(0.85, 0..WORDS.len())), 4..24)
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn a_minimal_dfa_cannot_be_made_smaller(toy in any_grammar(), options in options()) {
        let explicit = compile_fst(&toy.unweighted().grammar(), &options.limits(modest()));
        prop_assume!(explicit.as_ref().is_ok_and(|it| it.form == Form::Minimal && it.size.states > 0.0));
        assert_minimal(&written(&explicit.unwrap().fst), &["fstminimize"]);
    }

    #[test]
    fn an_automaton_written_as_a_grammar_gives_openfsts_dfa(arcs in nfa(), mirrored: bool) {
        // Paths run from state 0 to state 1. A left-linear grammar derives them from their end.
        let mut rules = String::from(if mirrored { "%start Q1\nQ0 ->\n" } else { "%start Q0\nQ1 ->\n" });
        let mut listing = String::from("0 0 0\n1\n");
        for (from, to, word) in arcs {
            let quoted = word.map_or(String::new(), |word| format!("'{}'", WORDS[word]));
            rules += &if mirrored { format!("Q{to} -> Q{from} {quoted}\n") } else { format!("Q{from} -> {quoted} Q{to}\n") };
            listing += &format!("{from} {to} {}\n", word.map_or(0, |word| word + 1));
        }
        let grammar = nltk::parse(&rules).unwrap();
        prop_assume!(grammar.check_not_empty().is_ok());
        let ours = written(&compile_fst(&grammar, &Options::default()).unwrap().fst);
        let steps = ["fstcompile --acceptor", "fstrmepsilon", "fstdeterminize", "fstminimize"];
        if let Some(theirs) = pipe(listing.as_bytes(), &steps) {
            prop_assert_eq!(size(&ours), size(&theirs));
        }
    }
}

#[test]
fn our_grammars_give_minimal_dfas() {
    for (name, bound) in [("home.cfg", ""), ("dates.cfg", ""), ("english.cfg", "--depth 2")] {
        let folder = Folder::with_copy(&project(&format!("grammars/{name}")));
        folder.run(&format!("compile g.cfg {bound} -o m.fst")).done();
        assert_minimal(&folder.read("m.fst"), &REBUILD);
    }
}

#[test]
fn a_weighted_dfa_is_minimal_too() {
    let folder = Folder::with_copy(&project("grammars/arithmetic.pcfg"));
    folder.run("compile g.cfg --depth 2 -o m.fst").done();
    assert_minimal(&folder.read("m.fst"), &["fstminimize"]);
}

#[test]
fn a_tiny_cost_is_still_a_cost() {
    let folder = Folder::with_grammar("S -> 'a' [0.9995]");
    folder.run("compile g.cfg -o m.fst").done();
    assert!(info(&folder.read("m.fst")).is_none_or(|facts| facts["weighted"] == "y"));
}

#[test]
fn the_att_file_compiles_to_the_same_fst() {
    let folder = Folder::with_copy(&project("grammars/arithmetic.pcfg"));
    folder.run("compile g.cfg --depth 2 -o m.fst").done();
    folder.run("compile g.cfg --depth 2 -o m.att --write-symbols words.txt").done();
    let [words, ours] = ["words.txt", "m.fst"].map(|name| folder.path(name).display().to_string());
    let args = [&format!("--isymbols={words}"), &format!("--osymbols={words}"), "--keep_state_numbering"];
    let Some(compiled) = tool("fstcompile", &args, &folder.read("m.att")) else { return };
    tool("fstequal", &["--delta=0.000001", "-", &ours], &compiled);
}

#[test]
fn an_fst_of_openfsts_making_can_be_applied() {
    let folder = Folder::new();
    folder.write("words.txt", "<eps> 0\ntea 7\nand 300\n");
    let symbols = format!("--isymbols={}", folder.path("words.txt").display());
    let listing = b"0 1 tea 1\n0 1 tea 0.25\n1 2 <eps>\n2 1 <eps> 3\n2 0 and\n2 0.5\n";
    let Some(fst) = tool("fstcompile", &["--acceptor", "--keep_isymbols", &symbols], listing) else { return };
    folder.write("m.fst", &fst);
    let answers = folder.feed("apply m.fst --json", "tea and tea\ntea and\n").json();
    assert_eq!((answers[0]["cost"].as_f64(), answers[1]["accepted"].as_bool()), (Some(1.0), Some(false)));

    for (conversion, advice) in [
        ("fstconvert --fst_type=compact_acceptor", "fstconvert --fst_type=vector"),
        ("fstsymbols --clear_isymbols", "symbols"),
    ] {
        folder.write("m.fst", pipe(&fst, &[conversion]).unwrap());
        folder.run("apply m.fst").says(2, advice);
    }
}

#[test]
fn graphviz_draws_words_as_text() {
    let folder = Folder::with_grammar(r#"S -> '"a"' '\N' '&amp;' '<b>' 'c\'"#);
    folder.run("compile g.cfg -o m.dot").done();
    let Some(svg) = tool("dot", &["-Tsvg"], &folder.read("m.dot")) else { return };
    let svg = String::from_utf8(svg).unwrap();
    for word in ["&quot;a&quot;", r"\N", "&amp;amp;", "&lt;b&gt;", r"c\"] {
        assert!(svg.contains(&format!(">{word}</text>")), "{word} in {svg}");
    }
}

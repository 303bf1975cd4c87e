//! Tags, from a lazy machine and from a transducer.

use std::sync::Arc;

use lcfst::Limits;
use lcfst::approx::{Bound, Fidelity, Machine, Options, StdFst, compile_tag_fst};
use lcfst::formats::{ReadOptions, parse_grammar};
use lcfst::rustfst::prelude::{Fst, MutableFst};
use lcfst::rustfst::{SymbolTable, Tr};
use lcfst::semiring::CostSemiring;
use proptest::prelude::*;

use crate::reference::BEST;
use crate::reference::language::Language;
use crate::reference::tagged::{Tagged, best_with_tags, tagged_grammar};
use crate::support::command::Folder;
use crate::support::outside::tool;
use crate::support::properties::{ROUNDING, config, lazy_language, modest, options};

/// For each sentence, the weight of its best derivation with the tags that the machine gives.
fn weights_of_tags(tagged: &Tagged, machine: &Machine, in_order: bool) -> Language {
    let mut matcher = machine.matcher(&Limits::default());
    Language::from_fn(4, |sentence| {
        matcher.tags(sentence).unwrap().map_or(0.0, |tags| best_with_tags(&tagged.grammar, sentence, &tags, in_order))
    })
}

/// The machine of a JSGF grammar whose text goes on from its public rule's `=`.
fn machine_of(rules: &str) -> Machine {
    let text = format!("#JSGF V1.0; grammar g; public <s> = {rules}");
    let grammar = parse_grammar(text.as_bytes(), "g.jsgf", &ReadOptions::default()).unwrap().grammar;
    Machine::compile(&grammar, &Options::default()).unwrap()
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn a_lazy_machine_gives_the_tags_of_a_best_derivation(tagged in tagged_grammar()) {
        let machine = Machine::compile(&tagged.grammar, &Options::default().bound(Bound::Superset)).unwrap();
        weights_of_tags(&tagged, &machine, true).assert_same(&Language::of(&tagged.toy, BEST, 4), ROUNDING, "tags");
    }

    #[test]
    fn a_transducer_writes_true_tags_and_they_cost_no_sentence(tagged in tagged_grammar(), options in options()) {
        let options = options.semiring(CostSemiring::Tropical).limits(modest());
        let explicit = compile_tag_fst(&tagged.grammar, &options);
        prop_assume!(!explicit.as_ref().is_err_and(|error| error.is_limit()));
        let explicit = explicit.unwrap();
        let machine = Machine::from_fst(&explicit.fst, CostSemiring::Tropical, &modest()).unwrap();
        let (language, all) = (lazy_language(&machine, 6), Language::of(&tagged.toy, BEST, 6));
        match options.bound {
            Bound::Superset | Bound::Keep(_) => all.assert_within(&language, 1e-4, "superset"),
            Bound::Repeats(_) => language.assert_within(&all, 1e-4, "subset"),
            _ => {
                let untagged = Machine::compile(&tagged.toy.grammar(), &options).unwrap();
                language.assert_same(&lazy_language(&untagged, 6), 1e-4, "beside the recognizer");
            }
        }
        if explicit.fidelity != Fidelity::Superset {
            lazy_language(&machine, 4).assert_within(&weights_of_tags(&tagged, &machine, explicit.moved_tags.is_empty()), 1e-4, "tags");
        }
    }
}

#[test]
fn a_tag_after_a_recursive_call_costs_no_acceptance() {
    let folder = Folder::with_jsgf("public <s> = very <s> {more} | good {good};");
    let sentence = format!("{}good", "very ".repeat(50));
    folder.run("compile g.jsgf -o m.lcf").says(0, "the machine is exact");
    assert_eq!(folder.tags("m.lcf", &sentence), [&["good"][..], &["more"; 50]].concat());
    folder
        .run("compile g.jsgf --machine tags -o m.fst")
        .says(0, "is exact")
        .says(0, "no transducer can emit these")
        .says(0, "{more}");
    assert_eq!(folder.tags("m.fst", &sentence), [&["more"; 50][..], &["good"]].concat());
}

#[test]
fn tags_after_left_recursion_are_exact() {
    let folder = Folder::with_jsgf("public <s> = one {1} | <s> plus one {1} {add};");
    assert!(!folder.run("compile g.jsgf --machine tags -o m.fst").says(0, "is exact").stderr.contains("warning"));
    assert_eq!(folder.tags("m.fst", "one plus one plus one"), ["1", "1", "add", "1", "add"]);
}

#[test]
fn a_long_sentence_gets_its_tags() {
    let folder = Folder::with_jsgf("public <s> = (a {x} | b {y})*;");
    assert_eq!(folder.tags("g.jsgf", &"a b ".repeat(100_000)), ["x", "y"].repeat(100_000));
}

#[test]
fn recursion_on_either_side_takes_little_memory_for_each_word() {
    let repeats = 50_000;
    for (rules, sentence, expected) in [
        ("a {x} | <s> b {y};", format!("a{}", " b".repeat(repeats)), [vec!["x"], vec!["y"; repeats]].concat()),
        ("a {x} [<t>]; <t> = b {y} [<s>];", "a b ".repeat(repeats / 2), ["x", "y"].repeat(repeats / 2)),
    ] {
        let machine = machine_of(rules);
        let mut limits = Limits::default();
        limits.cache_bytes = 100 * repeats;
        assert_eq!(machine.matcher(&limits).tags(&sentence).unwrap(), Some(expected), "{rules}");
    }
}

#[test]
fn a_sentence_that_fills_the_cache_leaves_the_next_one_its_tags() {
    let machine = machine_of("very <s> {more} | good {good};");
    let mut limits = Limits::default();
    limits.cache_bytes = 200_000;
    let mut matcher = machine.matcher(&limits);
    let long = format!("{}good", "very ".repeat(10_000));
    for _ in 0..2 {
        assert_eq!(matcher.tags("very good").unwrap(), Some(vec!["good", "more"]));
        assert!(matcher.check(&long).unwrap().is_accepted());
        assert!(matcher.tags(&long).unwrap_err().is_limit());
    }
}

#[test]
fn a_cycle_of_tags_is_left_out_unless_it_gains_and_then_is_an_error() {
    let tags_with = |cost: f32| {
        let mut fst = StdFst::new();
        fst.add_states(2);
        fst.set_start(0).unwrap();
        fst.set_final(1, 0.0).unwrap();
        fst.add_tr(0, Tr::new(1, 0, 0.0, 1)).unwrap();
        fst.add_tr(1, Tr::new(0, 1, cost, 1)).unwrap();
        let [words, tags] = ["a", "t"].map(|symbol| {
            let mut table = SymbolTable::new();
            table.add_symbol(symbol);
            Arc::new(table)
        });
        fst.set_input_symbols(words);
        fst.set_output_symbols(tags);
        let machine = Machine::from_fst(&fst, CostSemiring::Tropical, &Limits::default())?;
        machine.matcher(&Limits::default()).tags("a").map(|tags| tags.map(|tags| tags.len()))
    };
    assert_eq!([0.0, 1.0].map(|cost| tags_with(cost).unwrap()), [Some(0); 2]);
    assert!(matches!(tags_with(-1.0), Err(lcfst::Error::Diverges(_))));
}

#[test]
fn plain_output_has_the_tags_in_a_third_field() {
    let folder = Folder::with_jsgf("public <s> = a {x\ty} {\"} | b;");
    let expected = "accept\ta\t[\"x\\ty\",\"\\\"\"]\naccept\tb\t[]\nreject\tc\n";
    assert_eq!(folder.feed("apply g.jsgf --tags", "a\nb\nc\n").done(), expected);
    folder.run("compile g.jsgf -o m.fst").done();
    folder.run("apply m.fst --tags").says(2, "compile it with --machine tags");
}

#[test]
fn openfst_compiles_the_text_of_a_transducer_whatever_its_tags() {
    let folder = Folder::with_jsgf("public <s> = a {50% off\n} {} {é};");
    folder.run("compile g.jsgf --machine tags -o m.att --write-symbols in --write-tag-symbols out").done();
    folder.run("compile g.jsgf --machine tags -o m.fst").done();
    assert_eq!(folder.tags("m.fst", "a"), ["50% off\n", "", "é"]);
    let text = "0\t1\ta\t50%25%20off%0A\n1\t2\t<eps>\t<empty>\n2\t3\t<eps>\té\n3\n";
    assert_eq!(folder.read("m.att"), text.as_bytes());
    let flags =
        [("i", "in"), ("o", "out")].map(|(side, name)| format!("--{side}symbols={}", folder.path(name).display()));
    let Some(fst) = tool("fstcompile", &[&flags[0], &flags[1]], text.as_bytes()) else { return };
    assert_eq!(tool("fstprint", &[&flags[0], &flags[1]], &fst).unwrap(), text.as_bytes());
    Folder::with_jsgf("public <s> = a {<eps>};")
        .run("compile g.jsgf --machine tags -o m.fst")
        .says(2, "the tag '<eps>'");
}

#[test]
fn tags_that_equal_their_words_are_still_tags() {
    let folder = Folder::with_jsgf("public <s> = yes {yes} | no {no};");
    folder.write("words.txt", "no 7\nyes 5\n");
    for flags in ["", "--symbols words.txt"] {
        folder.run(&format!("compile g.jsgf --machine tags {flags} -o m.fst")).done();
        assert_eq!(folder.tags(&format!("m.fst {flags}"), "no"), ["no"]);
    }
}

#[test]
fn a_named_word_beats_garbage_in_a_weighted_grammar() {
    let folder = Folder::new();
    folder.write("g.gram", super::abnf("public $s = $GARBAGE [/2/ boston | /1/ denver {DEN} | /1/ austin] $GARBAGE;"));
    assert_eq!(folder.tags("g.gram", "to denver please"), ["DEN"]);
}

#[test]
fn the_tags_of_the_empty_sentence_cost_no_depth() {
    let folder = Folder::with_jsgf("public <s> = <NULL> {a} {b} {c} {d} | x <s> y;");
    folder.run("compile g.jsgf --depth 1 --machine tags -o m.fst").done();
    assert_eq!(folder.tags("m.fst", ""), ["a", "b", "c", "d"]);
}

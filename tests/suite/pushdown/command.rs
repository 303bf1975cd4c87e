//! Automata on the command line.

use crate::support::command::{Folder, project};
use crate::support::outside::{corpus, test_sentences, tool};

fn echo() -> Folder {
    let folder = Folder::new();
    folder.write("g.pda", std::fs::read(project("grammars/echo.pda")).unwrap());
    folder
}

fn pairs(count: usize) -> String {
    ("a ".repeat(count) + &"b ".repeat(count)).trim().to_owned()
}

#[test]
fn a_n_b_n_compiles_to_an_fst_that_gains_pairs_with_each_level() {
    let folder = echo();
    for depth in 1..=4 {
        folder.run(&format!("compile g.pda --depth {depth} -o g.fst")).says(0, "subset");
        let verdicts = folder.verdicts("g.fst", (0..10).map(pairs));
        assert_eq!(verdicts, Vec::from_iter((0..10).map(|count| count <= 2 * depth)), "{depth}");
        assert_eq!(folder.verdicts("g.fst", ["a a b", "a b b", "b a", "a b a b"]), [false; 4]);
    }
    folder.weighs("g.fst", &[("", 0.5), ("a a b b", 0.125)]);
    assert_eq!(folder.feed("filter g.pda -c", pairs(40) + "\nb a\n").done(), "1\n");
}

#[test]
fn the_new_algorithms_count_catalan_numbers() {
    let (folder, input) =
        (Folder::with_grammar("S -> S S | 'a'"), String::from_iter((1..=8).map(|it| "a ".repeat(it) + "\n")));
    for name in ["lang", "butoi", "butoi-top-down", "lcfg-cky", "lcfg-earley"] {
        let output = folder.feed(&format!("parse g.cfg --count --algorithm {name}"), &input).done();
        let counts = Vec::from_iter(output.lines().map(|line| line.split('\t').next().unwrap()));
        assert_eq!(counts, ["1", "1", "2", "5", "14", "42", "132", "429"], "{name}");
        assert_eq!(folder.feed(&format!("parse g.cfg --algorithm {name}"), "a a\n").done(), "(S (S a) (S a))\ta a\n");
    }
}

#[test]
fn they_give_the_published_counts_of_atis() {
    let Some(path) = corpus("nltk/large/atis.cfg") else { return };
    let (folder, sentences) = (Folder::with_copy(&path), test_sentences("nltk/large/atis_sentences.txt").unwrap());
    let input = String::from_iter(sentences.iter().map(|(_, sentence)| format!("{sentence}\n")));
    let expected = String::from_iter(sentences.iter().map(|(trees, sentence)| format!("{trees}\t{sentence}\n")));
    for name in ["butoi", "butoi-top-down", "lang", "lcfg-earley", "lcfg-cky"] {
        assert_eq!(
            folder.feed(&format!("parse g.cfg --count --no-prefilter --algorithm {name}"), &input).done(),
            expected
        );
    }
}

#[test]
fn they_take_garbage_and_tags() {
    let folder = Folder::new();
    folder.write("g.gram", "#ABNF 1.0;\nlanguage en;\nroot $s;\n$s = $GARBAGE go {x} [home];");
    let input = "well go home\ngo go\nhome\n";
    let expected = folder.feed("parse g.gram", input).done();
    for name in ["lang", "butoi", "butoi-top-down", "lcfg-cky", "lcfg-earley"] {
        assert_eq!(folder.feed(&format!("parse g.gram --algorithm {name}"), input).done(), expected, "{name}");
    }
    for out in ["g.pda", "g.lcfg"] {
        folder.run(&format!("transform g.gram -o {out}")).says(0, "tags");
        assert_eq!(folder.verdicts(out, input.lines()), [true, true, false]);
    }
}

#[test]
fn each_step_writes_an_automaton_of_its_form_with_the_same_weights() {
    let folder = echo();
    for (steps, facts) in [
        ("pda-trim", &["probabilistic"][..]),
        ("pda-top-down", &["top_down"]),
        ("pda-bottom-up,pda-binarize,pda-remove-nullary,pda-remove-unary", &["bottom_up", "normal_form"]),
        ("pda-simple", &["simple", "probabilistic"]),
        ("pda-top-down,pda-normal-form", &["top_down", "normal_form"]),
        ("remove-nullary,pda-top-down", &["top_down"]),
    ] {
        folder.run(&format!("transform g.pda --steps {steps} -o out.pda")).done();
        let info = &folder.run("info out.pda --json").json()[0];
        let forms = ["top_down", "bottom_up", "simple", "normal_form"];
        assert!(facts.iter().chain(&forms).all(|fact| info[fact] == facts.contains(fact)), "{steps}: {info}");
        folder.weighs("out.pda", &[("", 0.5), ("a a b b", 0.125), ("a b b", 0.0)]);
    }
    assert!(folder.run("transform g.pda").done().starts_with("%start "));
    assert!(folder.run("transform g.pda --to pda").done().contains("up 'a' -> up X [0.5]\n"));
}

#[test]
fn graphviz_reads_the_drawing() {
    let folder = Folder::with_grammar("%initial p\n%final r Z\np '\"<\\&' -> r Z [0.5]");
    let drawing = folder.run("transform g.cfg --to dot").done();
    folder.run("transform g.cfg -o g.dot").done();
    assert_eq!(folder.read("g.dot"), drawing.as_bytes());
    let Some(svg) = tool("dot", &["-Tsvg"], drawing.as_bytes()) else { return };
    assert!(String::from_utf8(svg).unwrap().contains("&#39;&quot;&lt;\\&amp;&#39;, ε → Z / 0.5"));
}

#[test]
fn a_bad_automaton_is_refused_with_its_place() {
    let folder = Folder::new();
    for (text, message) in [
        ("%final q\nq -> q", "g.pda:1:1: the automaton needs a line %initial"),
        ("%initial p\n%initial q\n%final q", "g.pda:2:1: a second %initial"),
        ("%initial p\n%final p\np 'a b' -> p", "g.pda:3:3: a transition reads one word at most"),
        ("%initial p\n%final p\np 'a' X -> p", "g.pda:3:7: expected ->"),
        ("%initial p\n%final p\np -> p 'a'", "g.pda:3:8: a transition's word stands before"),
        ("%initial p\n%final p\np 'a' ->", "g.pda:3:9: expected the name of a state"),
        ("%initial p\n%final p\np ε -> p", "g.pda:3:3: what is empty is written as nothing"),
        ("%initial p\n%final p X\np 'a' -> p", "g.pda:2:1: the automaton has no sentence"),
        ("%initial p\n%final p\np 'a' -> r", "g.pda:3:1: the state r is never left"),
        ("%initial p\n%final p\np a -> p", "g.pda:3:1: the symbol a is never pushed"),
    ] {
        folder.write("g.pda", text);
        folder.run("info g.pda --strict").says(2, message);
    }
}

#[test]
fn long_transitions_and_too_many_rules_are_no_trouble() {
    let (folder, long) = (Folder::new(), " X".repeat(20_000));
    folder.write("g.pda", format!("%initial p\n%final r\np 'a' -> q{long}\nq{long} 'b' -> r"));
    assert_eq!(folder.feed("parse g.pda --count", "a b\n").done(), "1\ta b\n");
    let moves = String::from_iter((0..100).map(|it| format!("s{} X 'a' -> s{}\n", it / 10, it % 10)));
    folder.write("g.pda", format!("%initial s0 S\n%final s0\ns0 S -> s0{}\n{moves}", " X".repeat(12)));
    folder.run("info g.pda --max-rules 100000").says(3, "--max-rules");
    folder.run("transform g.pda --steps pda-binarize -o binary.pda --max-rules 100000").done();
    assert_eq!(folder.verdicts("binary.pda --max-rules 100000 --superset --keep 1", ["a ".repeat(12)]), [true]);
    folder.write("g.pda", format!("root 'a' -> q{}\nq X 'b' -> q\n%initial root\n%final q", " X".repeat(200)));
    folder.run("transform g.pda --steps pda-normal-form -o normal.pda --max-rules 500000").done();
}

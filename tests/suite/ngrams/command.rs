//! What `compile --ngram` takes, and what it refuses.

use super::readers::{Arpa, BackoffFst};
use crate::support::command::{Folder, project};
use crate::support::outside::{corpus, tool};

#[track_caller]
fn arpa(folder: &Folder, args: &str) -> Arpa {
    let model = Arpa::read(folder.run(&format!("compile {args} --to arpa -o -")).done().as_bytes());
    model.assert_sums_to_one();
    model
}

#[track_caller]
fn assert_close(found: f64, expected: f64) {
    assert!((found - expected).abs() < 1e-6, "{found}, not {expected}");
}

#[test]
fn each_kind_of_grammar_gives_the_same_model_as_its_lcf() {
    let folder = Folder::new();
    let names = "arithmetic.pcfg cafe.jsgf dates.cfg echo.pda home home.cfg keypad.gram phone.jsgf pizza.grxml shop.fcfg trips.jsgf";
    for grammar in names.split(' ').map(|name| project(&format!("grammars/{name}"))) {
        folder.run(&format!("compile {grammar} --garbage <unk> -o m.lcf")).done();
        let options = "--ngram 3 --unseen 0.01 --to arpa -o -";
        let direct = folder.run(&format!("compile {grammar} --garbage <unk> {options}")).done();
        assert_eq!(folder.run(&format!("compile m.lcf {options}")).done(), direct, "{grammar}");
        Arpa::read(direct.as_bytes()).assert_sums_to_one();
    }
}

#[test]
fn weights_and_lists_set_the_probabilities() {
    let folder = Folder::with_jsgf("public <s> = /3/ call <name> {dial} | /1/ stop;");
    folder.write("names.txt", "kim\t9\nsandy lee\t1\n");
    for (weights, call, kim) in [("given", 0.75, 0.9), ("uniform", 0.5, 0.5), ("none", 0.5, 0.5)] {
        let model = arpa(&folder, &format!("g.jsgf --slot name=names.txt --weights {weights} --ngram 2"));
        assert_close(model.probability(&["<s>"], "call"), call);
        assert_close(model.probability(&["call"], "kim"), kim);
    }
    let folder = Folder::with_grammar("S -> A [1] | 'c' [1]\nA -> 'a' [2] | 'b' [1]");
    folder.run("compile g.cfg --ngram 2 -o m.arpa").says(0, "its share of their total");
    assert_close(arpa(&folder, "g.cfg --ngram 2 --normalize").probability(&["<s>"], "c"), 0.5);
}

#[test]
fn an_infinite_expected_length_is_an_error_that_names_the_rules() {
    for (grammar, rule) in [
        ("S -> S S | 'a'", "S -> S S"),
        ("S -> S S [0.6] | 'a' [0.4]", "S -> S S"),
        ("S -> S S [0.667] | 'a' [0.334]", "S -> S S"),
        ("S -> S S [1] | 'a' [0.25]", "S -> S S"),
        ("S -> S S S | 'a' | 'b'", "S -> S S S"),
        ("S -> 'go' E\nE -> T\nT -> E '+' E | 'x'", "T -> E '+' E\n    E -> T"),
    ] {
        let folder = Folder::with_grammar(grammar);
        let run = folder.run("compile g.cfg --ngram 2 -o m.arpa");
        run.says(2, "g.cfg: the expected length of a sentence is infinite").says(2, &format!(":\n    {rule}\n"));
        assert_eq!(folder.files(), ["g.cfg"]);
    }
    let folder = Folder::with_grammar("S -> 'a' S [1] | 'b' [3]");
    folder.run("compile g.cfg --ngram 2 -o m.arpa").says(2, "the weights diverge: S").says(2, "--normalize");
}

#[test]
fn numbers_out_of_range_are_errors() {
    let doubling = String::from_iter((0..1100).map(|n| format!("A{n} -> A{0} A{0}\n", n + 1))) + "A1100 -> 'a'";
    let rare = "S -> 'a' [1] | A [1e-200]\nA -> 'b' [1] | 'c' [1e-200]";
    for (grammar, cause) in [(&*doubling, "too large for a number"), (rare, "the word c is too improbable")] {
        Folder::with_grammar(grammar).run("compile g.cfg --ngram 2 -o m.arpa").says(2, cause);
    }
}

#[test]
fn what_has_no_meaning_is_refused() {
    let folder = Folder::with_grammar("S -> 'a' S | 'b'");
    folder.write("lines.txt", "a b\n");
    folder.write("words.txt", "<eps> 0\na 1\nb 2\n");
    folder.run("compile g.cfg -o g.fst").done();
    for (args, cause) in [
        ("g.cfg -o m.arpa", "--ngram must be asked for"),
        ("g.cfg --ngram 0 -o m.arpa", "from 1 to 5"),
        ("g.cfg --ngram 6 -o m.arpa", "from 1 to 5"),
        ("g.cfg --ngram 2 --unseen 1 -o m.arpa", "--unseen must be"),
        ("g.cfg --ngram 2 --unseen -0.1 -o m.arpa", "--unseen must be"),
        ("g.cfg --ngram 2 --unseen nan -o m.arpa", "--unseen must be"),
        ("g.cfg --unseen 0.1 -o m.fst", "--ngram"),
        ("g.cfg --prune -o m.fst", "--ngram"),
        ("g.cfg --ngram 2 -o m.lcf", "an .arpa, an .fst or an .att"),
        ("g.cfg --ngram 2 -o m.fsg", "an .arpa, an .fst or an .att"),
        ("g.cfg --ngram 2 --depth 3 -o m.arpa", "no bound"),
        ("g.cfg --ngram 2 --superset -o m.fst", "no bound"),
        ("g.cfg --ngram 2 --machine tags -o m.fst", "--machine"),
        ("g.cfg --ngram 2 --components -o m", "--components"),
        ("g.cfg --ngram 2 --corpus lines.txt -o m.arpa", "no corpus"),
        ("g.cfg --ngram 2 --semiring tropical -o m.arpa", "cannot be tropical"),
        ("g.cfg --ngram 2 --unseen 0.1 --symbols words.txt -o m.fst", "needs the symbol #0"),
        ("g.fst --ngram 2 -o m.arpa", "--ngram needs the grammar's rules"),
    ] {
        folder.run(&format!("compile {args}")).says(2, cause);
    }
    assert_eq!(folder.files(), ["g.cfg", "g.fst", "lines.txt", "words.txt"]);
    for (word, out) in [("<s>", "m.arpa"), ("</s>", "m.fst"), ("<eps>", "m.fst")] {
        Folder::with_grammar(format!("S -> 'a' '{word}'"))
            .run(&format!("compile g.cfg --ngram 2 -o {out}"))
            .says(2, word);
    }
}

#[test]
fn garbage_needs_a_name() {
    let folder = Folder::new();
    folder.write("g.gram", "#ABNF 1.0;\nlanguage en;\nroot $s;\n$s = play $GARBAGE now;");
    folder.run("compile g.gram --ngram 2 -o m.arpa").says(2, "cannot match any word").says(2, "--garbage '<unk>'");
    assert_close(arpa(&folder, "g.gram --ngram 2 --garbage <unk>").probability(&["play"], "<unk>"), 0.5);
}

#[test]
fn words_stay_text_and_get_the_dictionarys_case() {
    let folder = Folder::with_grammar(r"S -> '\end\' '-99' '#0' 'Größe'");
    assert!(arpa(&folder, "g.cfg --ngram 5").has(&["<s>", r"\end\", "-99", "#0"], "Größe"));
    let folder = Folder::with_grammar("S -> 'Go' 'home'");
    folder.write("words.dict", "GO G OW\nHOME HH OW M\n");
    folder.write("words.txt", "<eps> 0\nGO 1\nHOME 2\n");
    for table in ["--dictionary words.dict", "--symbols words.txt"] {
        assert!(arpa(&folder, &format!("g.cfg --ngram 2 --ignore-case {table}")).has(&["GO"], "HOME"));
        folder.run(&format!("compile g.cfg --ngram 2 {table} -o m.arpa")).says(2, "it lacks 2 words");
    }
}

#[test]
fn a_model_past_the_limits_is_refused_or_pruned() {
    let folder = Folder::with_copy(&project("grammars/home.cfg"));
    for (limit, out) in [("--max-ngrams 200", "m.arpa"), ("--max-arcs 300", "m.fst"), ("--max-states 150", "m.fst")] {
        let command = format!("compile g.cfg --ngram 4 {limit} -o {out}");
        folder.run(&command).says(3, limit.split(' ').next().unwrap()).says(3, "--prune");
        folder.run(&format!("{command} --prune")).says(0, "pruned the n-grams");
    }
    folder.run("compile g.cfg --ngram 4 --max-ngrams 3 --prune -o m.arpa").says(3, "--max-ngrams");
}

#[test]
fn a_binary_fst_has_the_model_with_its_own_symbols_or_kaldis() {
    let folder = Folder::with_copy(&project("grammars/arithmetic.pcfg"));
    let compile = |rest: &str| folder.run(&format!("compile g.cfg --ngram 3 --unseen 0.05 {rest}")).done();
    compile("-o m.arpa --write-symbols words.txt");
    compile("-o own.fst");
    compile("-o G.fst --symbols words.txt");
    let tables = ["--isymbols", "--osymbols"].map(|flag| format!("{flag}={}", folder.path("words.txt").display()));
    for (file, flags, backoff) in [("own.fst", &[][..], "<eps>"), ("G.fst", &[&*tables[0], &*tables[1]], "#0")] {
        let Some(text) = tool("fstprint", flags, &folder.read(file)) else { return };
        BackoffFst::read(&text, backoff).assert_agrees_with(&Arpa::read(&folder.read("m.arpa")));
    }
}

#[test]
fn the_treebanks_model_has_the_tags_frequencies() {
    let Some(grammar) = corpus("treebank/tags.pcfg") else { return };
    let model = arpa(&Folder::new(), &format!("{grammar} --ngram 2"));
    let trees = std::fs::read_to_string(corpus("treebank/trees.txt").unwrap()).unwrap();
    // A grammar that is counted from trees expects each symbol as often as they have it.
    let ratio = trees.matches("(NN ").count() as f64 / trees.matches("(DT ").count() as f64;
    assert!((model.probability(&[], "NN") / model.probability(&[], "DT") / ratio - 1.0).abs() < 0.02);
}

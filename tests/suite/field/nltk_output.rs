//! What NLTK prints is read, and NLTK reads what is written.

use super::{has_just, reads_with_doubt, reads_with_warning};
use crate::speech::{abnf, jsgf};
use crate::support::command::{Folder, project};
use crate::support::outside::{corpus, nltk};

/// NLTK induces a grammar from the trees and prints it. Its parser's weights must be those of our machine and parser.
fn has_nltks_weights(trees: &str, binarize: &str, sentences: &[&str]) -> Option<()> {
    let (folder, input) = (Folder::new(), sentences.join("\n") + "\n");
    let printed = folder.path("g.pcfg").display().to_string();
    let weights = nltk(&["induce", trees, &printed, binarize], &input)?;
    let costs = Vec::from_iter(weights.lines().map(|weight| -weight.parse::<f64>().unwrap().ln()));
    assert!(costs.len() == sentences.len() && costs.iter().all(|cost| cost.is_finite()));
    folder.run("compile g.pcfg --strict --depth 30 -o g.lcf").done();
    for command in ["apply g.lcf", "parse g.pcfg"] {
        let answers = folder.feed(&format!("{command} --json"), &input).json();
        assert_eq!(answers.len(), costs.len());
        for (answer, cost) in answers.iter().zip(&costs) {
            // NLTK prints six digits of each probability.
            assert!((answer["cost"].as_f64().unwrap() - cost).abs() < 1e-4, "{answer}: NLTK has {cost}");
        }
    }
    Some(())
}

#[test]
fn a_printed_grammar_with_odd_names_and_words_has_nltks_weights() {
    let folder = Folder::new();
    let trees = [
        r#"(S (`` ``) (NP ($ $) (CD 1\/2) (CD 5'9")) ('' '') (. .))"#,
        r"(S (NP (# #) (CD 40)) (ADVP|PRT (RB back)) (-NONE- *T*-1) (: ->) (, |) (PRP$ its))",
        r#"(S (" ") (NN x) (" ") (' '))"#,
        "(S (NP (QP (# £))) (SYM [1]) (NN zero\u{200b}width) (%start %) (NP=2 (NN \\n)))",
    ];
    folder.write("trees.txt", trees.join("\n"));
    let sentences =
        [r#"" x " '"#, r#"`` $ 1\/2 5'9" '' ."#, "# 40 back *T*-1 -> | its", "£ [1] zero\u{200b}width % \\n"];
    for binarize in ["as-is", "binarize"] {
        has_nltks_weights(folder.path("trees.txt").to_str().unwrap(), binarize, &sentences);
    }
}

#[test]
fn the_treebanks_printed_grammar_has_nltks_weights() {
    let Some(path) = corpus("treebank/trees.txt") else { return };
    let trees = std::fs::read_to_string(&path).unwrap();
    let words = |tree: &str| {
        Vec::from_iter(tree.split(' ').filter(|it| !it.starts_with('(')).map(|it| it.trim_end_matches(')'))).join(" ")
    };
    let mut sentences = Vec::from_iter(trees.lines().map(words).filter(|it| (3..=5).contains(&it.split(' ').count())));
    sentences.sort_by_key(|sentence| !sentence.contains("''"));
    has_nltks_weights(&path, "as-is", &Vec::from_iter(sentences[..20].iter().map(String::as_str)));
}

#[test]
fn a_printed_feature_grammar_counts_as_its_source() {
    let (folder, source) = (Folder::new(), project("grammars/shop.fcfg"));
    let Some(printed) = nltk(&["print", &source], "") else { return };
    folder.write("printed", printed);
    let sentences = folder.run(&format!("generate {source} -n 20 --seed 1 --drop-features NUM --max-words 8")).done();
    let counts = |grammar: &str| folder.feed(&format!("parse {grammar} --count"), &sentences).done();
    assert_eq!(counts("printed"), counts(&source));
    assert!(counts("printed").lines().any(|line| line.starts_with("1\t")));
}

#[test]
fn without_the_header_comments_and_backslashes_stay_as_in_nltk() {
    let folder =
        Folder::with_grammar("S -> A|B '' C # A|B -> 'x'\n#C -> 'd'\n# -> 'c'\nA -> 'a'\nB -> 'b\\'\nC -> 'c\\n'");
    has_just(&folder, "g.cfg --strict", &["a", "b\\ c\\n"], &["b\\ d", "x"]);
    reads_with_doubt(r"S -> '1\\/2'", "Python's escapes", &[r"1\\/2"], &[r"1\/2"]);
    Folder::with_grammar(r"S -> 'it\'s'").run("info g.cfg").says(2, "g.cfg:1:9: a backslash escapes a quote only");
    folder.write("g.cfg", "Grammar with 2 productions (start state = )\n    S -> 'a' [1.0]\n     -> S S [1.0]");
    assert_eq!(folder.feed("parse g.cfg --strict", "a a").done(), "(<root> (S a) (S a))\ta a\n");
    let cut_short = "Grammar with 3 productions (start state = S)\n    S -> 'a'\n";
    Folder::with_grammar(cut_short.replace(')', "")).run("info g.cfg").says(2, "g.cfg:1:1: NLTK's header must");
    reads_with_warning(cut_short, "only 1 of its 3 productions", &["a"], &[""]);
}

#[test]
fn nltk_reads_each_pcfg_and_its_sentences_keep_their_weights() {
    let sentences = "a\nb\nb b\nc\n";
    for text in [
        abnf("public $s = /3/ a $GARBAGE | /1/ b<1- /0.25/>;"),
        abnf("public $s = /3/ a | /1/ b $<grammar:dictation> | /0/ c | /1/ $s $GARBAGE b;"),
        jsgf("public <s> = /2/ a | /1/ b+ | /1/ c <never>; <never> = <VOID>;"),
        "S -> 'a' [0.3] | S 'b' [0.25] | 'b' [0.125]".to_owned(),
        "S -> S S [0.75] | 'b' [0.25]".to_owned(),
    ] {
        let folder = Folder::new();
        folder.write("g", &text);
        let weights = |grammar: &str| {
            let sums = folder.feed(&format!("parse {grammar} --sum --json"), sentences).json();
            Vec::from_iter(sums.iter().map(|sum| sum["sum"].as_f64().unwrap()))
        };
        for steps in ["", "--steps remove-left-recursion", "--steps cnf"] {
            folder.run(&format!("transform g {steps} -o o.pcfg")).done();
            let (before, after) = (weights("g"), weights("o.pcfg"));
            assert!(
                before.iter().zip(&after).all(|(a, b)| (a - b).abs() <= 1e-6 * a),
                "{text} {steps}: {before:?} {after:?}"
            );
            nltk(&["rules", folder.path("o.pcfg").to_str().unwrap()], "");
        }
    }
    Folder::with_grammar("S -> 'a' [3] | 'b' [1]").run("transform g.cfg -o o.pcfg").says(0, "the step normalize");
    Folder::with_grammar("S -> 'a'").run("transform g.cfg -o o.pcfg").says(0, "--weights uniform");
}

#[test]
fn nltk_reads_each_escaped_tree() {
    let folder = Folder::with_jsgf(r#"public <s> = <f(x)> | <a b>; <f(x)> = "(" ":-)" "\\"; <a b> = "(" ":-)" "\\";"#);
    let input = "( :-) \\\n";
    let trees = folder.feed("parse g.jsgf --escape --all 2 --json", input).json().remove(0);
    let texts = Vec::from_iter(trees["trees"].as_array().unwrap().iter().map(|tree| tree["tree"].as_str().unwrap()));
    assert_eq!(folder.feed("parse g.jsgf --escape --all 2", input).done(), format!("{}\t{input}", texts.join(" ")));
    let Some(read) = nltk(&["trees", "-"], &texts.join("\n")) else { return };
    let mut read = Vec::from_iter(read.lines());
    read.sort();
    assert_eq!(read, ["a_b: -LRB- :--RRB- \\", "f-LRB-x-RRB-: -LRB- :--RRB- \\"]);
}

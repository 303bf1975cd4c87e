//! Lexicalized grammars on the command line.

use crate::support::command::{Folder, project};
use crate::support::outside::{corpus, test_sentences};

#[test]
fn a_file_of_trees_is_a_grammar_in_every_command() {
    let folder = Folder::with_copy(&project("grammars/story.lcfg"));
    let tree = "(S (NP (Det the) (N (Adj old) (N fox))) (VP (VP (V left)) (Adv again)))\tthe old fox left again\n";
    for algorithm in ["", "--algorithm lcfg-cky"] {
        assert_eq!(folder.feed(&format!("parse g.cfg {algorithm}"), "the old fox left again\n").done(), tree);
    }
    folder.feed("parse g.cfg --algorithm cky", "the fox left\n").says(0, "the context-free form");
    assert_eq!(folder.feed("parse g.cfg --start NP --count", "the old fox near a goose\n").done().as_bytes()[0], b'2');
    folder.run("compile g.cfg -o g.fst").done();
    assert_eq!(folder.verdicts("g.fst", ["a hungry goose slept quietly", "a goose hungry slept"]), [true, false]);
    folder.write("dets.txt", "my\n");
    assert_eq!(folder.verdicts("g.cfg --slot Det=dets.txt", ["my fox left", "the fox left"]), [true, false]);
    let info = &folder.run("info g.cfg --json").json()[0];
    assert_eq!([&info["initial_trees"], &info["auxiliary_trees"]], [9, 5]);
    assert!(folder.run("transform g.cfg --to lcfg").done().contains("(VP VP* (Adv 'quietly' | 'again'))\n"));
}

#[test]
fn a_list_becomes_initial_trees_that_take_adjunction() {
    let folder = Folder::with_grammar("(S (D 'the') N [0.5])\n(N 'fox')\n(N 'old' N*)");
    folder.write("n.txt", "Kim\n");
    let trees = folder.feed("parse g.cfg --slot N=n.txt --weights none --strict", "the old Kim\nthe fox\n").done();
    assert_eq!(trees, "(S (D the) (N old (N Kim)))\tthe old Kim\n\tthe fox\n");
    folder.weighs("g.cfg --slot N=n.txt", &[("the old Kim", 0.5), ("the fox", 0.0)]);
    folder.run("info g.cfg --slot D=n.txt").says(2, "D is a node inside a tree");
    assert!(folder.run("transform g.cfg --weights none --to lcfg").done().contains("(S (D 'the') N)\n"));
    folder.feed("parse g.cfg --weights uniform", "the fox\n").says(0, "the context-free form");
}

#[test]
fn transform_writes_trees_that_parse_like_the_grammar() {
    let folder = Folder::with_copy(&project("grammars/english.cfg"));
    let input = std::fs::read(project("grammars/english.txt")).unwrap();
    let trees = |file: &str| {
        let mut lines =
            Vec::from_iter(folder.feed(&format!("parse {file} --all 99"), &input).done().lines().map(str::to_owned));
        lines.sort();
        lines
    };
    for options in ["", "--corners left --anchor nearest", "--corners right", "--steps trim,lexicalize"] {
        folder.run(&format!("transform g.cfg {options} -o g.lcfg")).done();
        assert_eq!(trees("g.lcfg"), trees("g.cfg"), "{options}");
    }
    folder.run("transform g.cfg --corners left").says(2, "--corners is for a step that --steps lacks: lexicalize");
}

#[test]
fn what_cannot_be_lexicalized_is_refused_with_its_cause() {
    let dense = String::from_iter((0..900).map(|it| format!("N{} -> N{1} 'a' N{1} | 'b'\n", it / 30, it % 30)));
    for (text, status, cause) in [
        ("S -> 'a' S |", 2, "S derives the empty string"),
        ("S -> A\nA -> 'a' | E A\nE ->", 2, "A derives itself"),
        (&dense, 3, "the 30 nonterminals that are recursive together with N0"),
    ] {
        let folder = Folder::with_grammar(text);
        folder.run("transform g.cfg -o g.lcfg --max-rules 200000").says(status, cause);
        folder.feed("parse g.cfg --algorithm lcfg-earley --max-rules 200000", "a\n").says(status, cause);
        assert_eq!(folder.files(), ["g.cfg"]);
    }
}

#[test]
fn bad_trees_are_refused_with_their_place() {
    let folder = Folder::new();
    for (text, message) in [
        ("(S 'a')\n(S 'a' S* 'b')", "g.lcfg:2:1: a tree of S has leaves on both sides of its foot"),
        ("(S 'a' S* | S* 'b')", "left and right trees need roots of their own"),
        ("(S NP VP)", "g.lcfg:1:1: a tree of S has no word"),
        ("(S 'a' | A)", "has no word"),
        ("(S 'a' A*)", "has the foot A"),
        ("(S 'a' (A S* S*))", "g.lcfg:1:8: the node A has two feet"),
        ("(S 'a' | S* 'b')", "branches that differ in their foot"),
        (
            "@l = (S 'a' S*)\n@l\n(S{@l} S* 'b')",
            "g.lcfg:3:1: the constraint on S names a tree that would put words on both",
        ),
        ("@r = (E E* 'a')\n@r\n(S (E{@r}) S* 'b')", "g.lcfg:3:4: the constraint on E names a tree that would"),
        ("@l = (S 'a' S*)\n(S{@l} 'b')", "not the root of an elementary auxiliary tree"),
        ("@l = (S 'a' S*)\n@l\n(A{@l} 'b')", "a tree with another label"),
        ("(S{@x} 'a')", "g.lcfg:1:4: @x names no node"),
        ("@x = (S 'a' @x)", "@x names no node above this line"),
        ("(S 'a'\n(A 'b')", "g.lcfg:1:1: this ( is not closed"),
        ("(S [0.5] 'a')", "a weight ends its branch"),
        ("(S 'a' | 'b' NP)", "g.lcfg:1:14: NP has no initial tree"),
        ("%start S\n(A 'a')", "the start symbol S has no initial tree"),
        ("", "no elementary trees"),
        ("(S 'a')\n@x = (S S* 'b')", "g.lcfg:2:6: no tree uses this node"),
        ("(S (VP 'a'))\n(Vp Vp* 'b')", "g.lcfg:2:1: no other tree has a node Vp"),
    ] {
        folder.write("g.lcfg", text);
        folder.run("info g.lcfg --strict").says(2, message);
    }
}

#[test]
fn deep_trees_and_many_optional_words_are_no_trouble() {
    let folder = Folder::with_grammar("(S ".repeat(50_000) + "'a'" + &")".repeat(50_000));
    folder.run("transform g.cfg -o g.lcfg").done();
    assert_eq!(folder.feed("parse g.lcfg --count", "a\n").done(), "1\ta\n");
    folder.write("g.cfg", format!("S -> 'a'{}\nO -> 'b' |", " O".repeat(60)));
    assert_eq!(folder.feed("parse g.cfg --count --algorithm lcfg-earley", "a b b\n").done(), "1770\ta b b\n");
}

#[test]
fn commandtalk_has_its_published_counts_as_a_file_of_trees() {
    let Some(path) = corpus("nltk/large/commandtalk.cfg") else { return };
    let (folder, sentences) =
        (Folder::with_copy(&path), test_sentences("nltk/large/commandtalk_sentences.txt").unwrap());
    folder.run("transform g.cfg -o g.lcfg").done();
    let input = String::from_iter(sentences.iter().map(|(_, sentence)| format!("{sentence}\n")));
    let expected = String::from_iter(sentences.iter().map(|(trees, sentence)| format!("{trees}\t{sentence}\n")));
    assert_eq!(folder.feed("parse g.lcfg --count --no-prefilter", input).done(), expected);
}

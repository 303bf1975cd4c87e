//! Rules that the start does not reach, and the names that users give for rules.

use super::{has_just, reads_with_warning};
use crate::speech::{abnf, jsgf, xml};
use crate::support::command::Folder;

#[test]
fn what_only_an_unused_rule_lacks_is_a_warning() {
    let in_xml = xml("<rule id='s' scope='public'>a</rule><rule id='draft'><ruleref uri='gone.grxml'/></rule>");
    for (text, cause) in [
        (jsgf("public <s> = a; <draft> = <next>; <next> = <horn>;"), "<horn> is not defined"),
        (jsgf("import <gone.*>; public <s> = a; <draft> = <horn>;"), "no gone.gram was found"),
        (abnf("root $s; $s = a; public $draft = $<builtin:zipcode>;"), "lcfst has no grammar for"),
        (in_xml, "no gone.grxml was found"),
    ] {
        let folder = reads_with_warning(&text, cause, &["a"], &[""]);
        folder.run("info g --start draft").says(2, cause);
    }
    let folder = Folder::with_jsgf("import <lib.*>; public <s> = <used> <name>; <name> = <gone>;");
    folder.write("lib.gram", "#JSGF V1.0; grammar lib; public <used> = a; public <other> = <horn>;");
    folder.write("x.txt", "b");
    folder.run("info g.jsgf").says(2, "<gone> is not defined");
    has_just(&folder, "g.jsgf --slot name=x.txt", &["a b"], &["a"]);
}

#[test]
fn a_rule_may_be_named_with_its_own_grammar() {
    let folder = Folder::new();
    folder.write("g.jsgf", "#JSGF V1.0; grammar shop.g; public <a> = apple; <b> = berry <c>;");
    folder.write("g.abnf", abnf("public $a = apple; $b = berry $c;"));
    folder.write("x.txt", "jam");
    for (file, qualifier) in [("g.jsgf", "g."), ("g.jsgf", "shop.g."), ("g.abnf", "g.abnf#")] {
        has_just(
            &folder,
            &format!("{file} --start {qualifier}b --slot {qualifier}c=x.txt"),
            &["berry jam"],
            &["apple"],
        );
    }
    folder.run("info g.jsgf --start other.b").says(2, "names other.b, which the grammar does not have\n");
}

#[test]
fn a_start_that_reaches_little_gets_a_note_with_a_likelier_one() {
    let rules = "Noun -> 'owls'\nSpare -> 'x'\nPhrase -> Noun Verb\nClause -> Phrase Noun\nVerb -> 'watch'";
    let folder = Folder::with_grammar(rules);
    folder
        .run("apply g.cfg --strict")
        .says(0, "the start, Noun, does not reach 4 of the 5 nonterminals, such as Clause");
    assert!(!folder.run("apply g.cfg --start Noun").stderr.contains("does not reach"));
    assert_eq!(folder.run("info g.cfg --start Clause --json").json()[0]["unreachable"], serde_json::json!(["Spare"]));
    assert!(
        !Folder::with_grammar(format!("%start Clause\n{rules}")).run("apply g.cfg").stderr.contains("does not reach")
    );
    Folder::with_grammar("N -> 'a'\nS -> N N").run("apply g.cfg").says(0, "such as S");
    assert!(!Folder::with_grammar("S -> 'a'\nSpare -> 'b'").run("apply g.cfg").stderr.contains("does not reach"));

    let folder = Folder::with_jsgf("import <lib.a>; public <s> = <a> [x | y];");
    folder.write("lib.gram", "#JSGF V1.0; grammar lib; public <a> = a; <b> = b; <c> = c; <d> = d;");
    assert!(!folder.run("apply g.jsgf").stderr.contains("does not reach"));
}

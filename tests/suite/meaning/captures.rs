//! What a span and a capture are in each format.

use super::{answer, pieces};
use crate::support::command::{Folder, project};

/// Checks the pieces of one sentence, from a grammar and from its `.lcf`.
#[track_caller]
fn check(folder: &Folder, grammar: &str, option: &str, sentence: &str, expected: &[&str]) {
    folder.run(&format!("compile {grammar} -o m.lcf")).done();
    for source in [grammar, "m.lcf"] {
        let found = answer(folder, &format!("{source} {option}"), sentence);
        assert_eq!(pieces(&found, if option == "--spans" { "spans" } else { "captures" }), expected, "{source}");
    }
}

#[test]
fn a_jsgf_tag_spans_its_expansion() {
    for (rule, sentence, expected) in [
        ("a b {t}", "a b", &["t=b"][..]),
        ("a (b c) {t} {u} d", "a b  c d", &["t=b  c", "u=b  c"]),
        ("a \"b c\" {t}", "a b c", &["t=b c"]),
        ("(a {t} b) {u} c {v}", "a b c", &["t=a", "u=a b", "v=c"]),
        ("a [b] {t} c <NULL> {u}", "a c", &["t=", "u="]),
        ("x (a {t})+ (b*) {u}", "x a a b b", &["t=a", "t=a", "u=b b"]),
        ("/1/ a b {t} | /2/ (a b) {t} | /0/ c {u}", "a b", &["t=a b"]),
        ("(<s> and a) {more} | a {one}", "a and a and a", &["one=a", "more=a and a", "more=a and a and a"]),
        ("(a and <s>) {more} | a {one}", "a and a", &["one=a", "more=a and a"]),
        ("([x] <s> b) {more} | a", "x a b", &["more=x a b"]),
        ("go (big lamp):light_1", "go big lamp", &["light_1=big lamp"]),
    ] {
        let folder = Folder::with_jsgf(&format!("public <s> = {rule};"));
        check(&folder, "g.jsgf", "--spans", sentence, expected);
    }
}

#[test]
fn an_srgs_tag_spans_back_to_the_last_of_its_sequence() {
    let folder = Folder::new();
    for (abnf, xml, sentence, expected) in [
        ("a b {t} c {u} {v}", "a b <tag>t</tag> c <tag>u</tag><tag>v</tag>", "a b c", &["t=a b", "u=c", "v="][..]),
        ("a (b {t} c) d {u}", "a <item>b <tag>t</tag> c</item> d <tag>u</tag>", "a b c d", &["t=b", "u=a b c d"]),
        (
            "{t} a (b {u})<2> {v}",
            "<tag>t</tag> a <item repeat='2'>b <tag>u</tag></item><tag>v</tag>",
            "a b b",
            &["t=", "u=b", "u=b", "v=a b b"],
        ),
        (
            "x | $s y {t}",
            "<one-of><item>x</item><item><ruleref uri='#s'/> y <tag>t</tag></item></one-of>",
            "x y y",
            &["t=x y", "t=x y y"],
        ),
        ("a ($GARBAGE {t})", "a <item><ruleref special='GARBAGE'/><tag>t</tag></item>", "a so what", &["t=so what"]),
    ] {
        folder.write("g.gram", format!("#ABNF 1.0; language en; root $s; $s = {abnf};"));
        let head = "<grammar xmlns='http://www.w3.org/2001/06/grammar' version='1.0' xml:lang='en' root='s'>";
        folder.write("g.grxml", format!("{head}<rule id='s'>{xml}</rule></grammar>"));
        check(&folder, "g.gram", "--spans", sentence, expected);
        check(&folder, "g.grxml", "--spans", sentence, expected);
    }
}

#[test]
fn a_capture_names_the_users_rule_in_every_format() {
    let folder = Folder::new();
    folder.write("g.cfg", "S -> S 'and' N | N | E N\nN -> 'x' | S/N\nS/N -> 'y' 'z'\nE -> 'the' E2\nE2 -> ");
    check(
        &folder,
        "g.cfg",
        "--capture S,N,E2",
        "the x and y z",
        &["S=the x and y z", "S=the x", "E2=", "N=x", "N=y z"],
    );

    folder.write("g.fcfg", "S -> NP[n=?n] V[n=?n] NP\nNP[n=sg] -> 'a' 'dog'\nNP[n=pl] -> 'cats'\nV[n=sg] -> 'sees'");
    check(&folder, "g.fcfg", "--capture NP", "a dog sees cats", &["NP=a dog", "NP=cats"]);

    folder.write("names", "Kim\nSandy Lee\n");
    folder.write("lib.jsgf", "#JSGF V1.0; grammar lib; public <when> = at <hour>; <hour> = one {1} | two {2};");
    folder.write("g.jsgf", "#JSGF V1.0; grammar g; import <lib.when>; public <s> = call <who> <when>;");
    let expected = ["who=Sandy Lee", "when=at two", "lib.hour=two"];
    folder.run("compile g.jsgf --slot who=names -o calls.lcf").done();
    for source in ["g.jsgf --slot who=names", "calls.lcf"] {
        let found =
            answer(&folder, &format!("{source} --capture <who>,when --capture lib.hour,who"), "call Sandy Lee at two");
        assert_eq!(pieces(&found, "captures"), expected);
        assert_eq!(found["captures"][1]["tags"], serde_json::json!(["2"]));
    }
    assert_eq!(pieces(&answer(&folder, "calls.lcf -i --capture who", "CALL kim at one"), "captures"), ["who=kim"]);

    folder.write("g.gram", "#ABNF 1.0; language en; root $s; $s = pay $<builtin:grammar/number> to $GARBAGE;");
    check(
        &folder,
        "g.gram",
        "--capture number,GARBAGE",
        "pay twenty one to my aunt",
        &["number=twenty one", "GARBAGE=my aunt"],
    );
}

#[test]
fn a_lexicalized_grammar_captures_inner_nodes_with_what_adjoins() {
    let folder = Folder::new();
    folder.write("g.lcfg", "(S NP (VP (V 'saw') NP))\n(NP (N 'dogs'))\n(N (A 'big') N*)");
    check(
        &folder,
        "g.lcfg",
        "--capture VP,N,A",
        "dogs saw big dogs",
        &["N=dogs", "VP=saw big dogs", "N=big dogs", "A=big"],
    );
}

#[test]
fn ties_go_to_the_first_tag_and_to_a_captured_rule() {
    let folder =
        Folder::with_jsgf("public <s> = <person> | <city> | (x {b} | x {a}); <person> = paris; <city> = paris;");
    for rule in ["person", "city"] {
        check(&folder, "g.jsgf", &format!("--capture {rule}"), "paris", &[&format!("{rule}=paris")]);
    }
    check(&folder, "g.jsgf", "--capture city,person", "paris", &["city=paris"]);
    check(&folder, "g.jsgf", "--spans", "x", &["b=x"]);
}

#[test]
fn ties_group_to_the_left_as_the_parser_does() {
    let folder = Folder::with_jsgf("public <s> = <s> minus <s> {sub} | one {1} | two {2};");
    assert_eq!(folder.tags("g.jsgf", "two minus one minus one"), ["2", "1", "sub", "1", "sub"]);
    folder.write("g.cfg", "E -> E '-' E | 'x' | 'y'");
    check(&folder, "g.cfg", "--capture E", "x - y - x", &["E=x - y - x", "E=x - y", "E=x", "E=y", "E=x"]);
}

#[test]
fn spans_and_captures_leave_the_tags_of_a_tie_as_they_are() {
    let folder =
        Folder::with_jsgf("public <s> = a {p} b {q} | (a {q} b) {p} | <x> {p} {q} | <y> {q} {p}; <x> = c; <y> = c;");
    for (options, sentence) in ["", "--spans", "--capture y"].into_iter().flat_map(|it| [(it, "a b"), (it, "c")]) {
        assert_eq!(folder.tags(&format!("g.jsgf {options}"), sentence), ["p", "q"], "{options}");
    }
}

#[test]
fn a_name_that_is_no_rule_is_a_clear_error() {
    let folder = Folder::with_jsgf("public <s> = to (<city> | home) {place}; <city> = rome; <unused> = x;");
    folder.run("compile g.jsgf -o m.lcf").done();
    folder.run("compile g.jsgf --machine tags -o m.fst").done();
    for source in ["g.jsgf", "m.lcf"] {
        folder
            .run(&format!("apply {source} --capture s,citty"))
            .says(2, "--capture names citty")
            .says(2, "nearest name is city");
        folder.run(&format!("apply {source} --capture g.s")).says(2, "nearest name is s");
        folder.run(&format!("apply {source} --capture s<1>")).says(2, "does not have");
        folder.run(&format!("apply {source} --capture {{place}}")).says(2, "does not have");
        assert_eq!(
            answer(&folder, &format!("{source} --capture unused"), "to rome")["captures"],
            serde_json::json!([])
        );
    }
    folder.run("apply m.fst --spans").says(2, "m.fst: --spans needs the grammar's rules");
    folder.run(&format!("apply {} --capture s", project("fixtures/lcf-v1/tags.lcf"))).says(2, "a new .lcf");
}

#[test]
fn text_stays_text() {
    let folder = Folder::with_jsgf("public <s> = say (<GARBAGE> café) {\"a\\\\\tb\"};");
    let line = b"say \"x\\\"\t\x01 caf\xE9\r\n";
    let found = &folder.feed("apply g.jsgf --spans --capture s --json", line).json()[0];
    assert_eq!(pieces(found, "spans"), ["\"a\\\tb\"=\"x\\\"\t\u{1} café"]);
    let fields = folder.feed("apply g.jsgf --tags --spans --capture s", line).done();
    let fields = Vec::from_iter(fields.trim_end().split('\t'));
    assert_eq!(fields[..2], ["accept", "say \"x\\\" \u{1} café"]);
    let lists = fields[3..].iter().map(|it| serde_json::from_str::<serde_json::Value>(it).unwrap());
    assert!(lists.eq([found["spans"].clone(), found["captures"].clone()]));
}

#[test]
fn captures_that_are_quadratic_in_a_long_line_are_an_error() {
    let (folder, line) = (Folder::with_grammar("S -> S N | N \n N -> 'a'"), "a ".repeat(100_000));
    assert_eq!(answer(&folder, "g.cfg --capture N", &line)["captures"].as_array().unwrap().len(), 100_000);
    folder.feed("apply g.cfg --capture S", &line).says(3, "--cache");
}

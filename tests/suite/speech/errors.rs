//! What the readers say of bad files.

use lcfst::formats::{ReadOptions, parse_grammar};

use super::{abnf, jsgf, rule, xml};
use crate::support::command::{Folder, project};

#[test]
fn an_error_has_its_place_and_its_cause() {
    let folder = Folder::new();
    for (text, message) in [
        (jsgf("public <s> = a\n<t> = b;"), "4:1: a ; is missing before this rule"),
        (jsgf("public <s> = a"), "3:15: the rule needs a ;"),
        (jsgf("public <s> = (a | b;"), "3:14: this ( is not closed"),
        (jsgf("public <s> = [a);"), "3:16: this ) cannot close the ["),
        (jsgf("public <s> = a | | b;"), "3:18: an alternative is empty"),
        (jsgf("public <s> = ();"), "3:15: an alternative is empty"),
        (jsgf("public <s> = * a;"), "3:14: there is nothing before this"),
        (jsgf("public <s> = a {b;"), "3:16: this tag is not closed"),
        (jsgf("public <s> = \"a;"), "3:14: this quoted token is not closed"),
        (jsgf("public <s> = a; /* b"), "3:17: this comment is not closed"),
        (jsgf("public <s> = /-1/ a | /2/ b;"), "3:14: a weight cannot be negative"),
        (jsgf("public <s> = /NaN/ a;"), "3:14: 'NaN' is no weight"),
        (jsgf("public <s> = /1e999/ a;"), "3:14: the weight 1e999 is out of range"),
        (jsgf("public <s> = /1/ a /2/ b;"), "3:20: a weight stands at the start"),
        (jsgf("public <s> = a;\n<s> = b;"), "4:1: <s> is defined twice, first on line 3"),
        (jsgf("public <NULL> = a;"), "3:8: NULL is a special rule"),
        (jsgf("<s> = a;"), "3:1: the grammar has no public rule"),
        (
            jsgf("public <s> = <Citys>;\n<size> = a; <city> = b;"),
            "3:14: <Citys> is not defined; the nearest name is <city>",
        ),
        (
            jsgf("public <s> = a <t>;\n<t> = b <VOID> | (<VOID> | <VOID>);"),
            "4:1: the grammar has no sentence: s needs t, which is VOID",
        ),
        (jsgf("public <s> = a\0b;"), "3:15: the control character"),
        ("#JSGF V2.0;".to_owned(), "1:8: JSGF has only the version V1.0"),
        (abnf("public $s = a*;"), "3:14: * cannot stand here"),
        (abnf("public $s = a<3-2>;"), "3:14: the repeat 3-2 ends below its start"),
        (abnf("public $s = a<-2>;"), "3:14: '-2' is no repeat"),
        (abnf("public $s = a<0-1 /1.5/>;"), "3:14: a repeat's probability is at most 1"),
        (abnf("mode dtmf; public $s = 1 one;"), "3:26: 'one' is no DTMF key"),
        (abnf("mode sung; public $s = a;"), "3:6: the mode is voice or dtmf"),
        (abnf("public $s = $tt; $t = a;"), "3:13: $tt is not defined; the nearest name is $t"),
        (rule("<one-of>\n a</one-of>"), "5:2: text cannot stand in <one-of>"),
        (rule("<one-of/>"), "4:1: <one-of> needs at least one <item>"),
        (rule("<itme>a</itme>"), "4:1: <itme> cannot stand in <rule>"),
        (rule("<item repeat='x'>a</item>"), "4:7: 'x' is no repeat"),
        (rule("<item weight='x'>a</item>"), "4:7: 'x' is no weight"),
        (rule("<ruleref uri=''/>"), "4:1: '' names no file"),
        (rule("<ruleref/>"), "4:1: <ruleref> needs either a uri or a special"),
        (rule("\"new york"), "4:1: a quote in this text is not closed"),
        (rule("é <item>a</itme>"), "4:10: malformed XML"),
        (rule("<item\u{a0}repeat='2'>a</item>"), "4:6: malformed XML: a no-break or other special space (U+00A0)"),
        (rule("<item repeat=“2”>a</item>"), "4:14: malformed XML: expected a quote, not '“'"),
        ("<?xml version='1.0'?>\n<html/>".to_owned(), "2:1: this is no SRGS grammar"),
    ] {
        folder.write("g", text);
        folder.run("compile g -o m.fst").says(2, &format!("error: g:{message}"));
    }
    assert_eq!(folder.files(), ["g"]);
}

#[test]
fn several_errors_are_reported_at_once() {
    let folder = Folder::with_jsgf("public <s> = a {;} | | b;\n<t> = fine;\n<u> = );");
    let run = folder.run("info g.jsgf").says(2, "g.jsgf:3:").says(2, "g.jsgf:5:");
    assert_eq!(run.stderr.matches("error:").count(), 2);
}

#[test]
fn harmless_departures_warn_and_fail_under_strict() {
    let folder = Folder::new();
    for (text, message) in [
        ("grammar g; public <s> = a;".to_owned(), "the header `#JSGF V1.0;` is missing"),
        ("#JSGF V1.0; public <s> = a;".to_owned(), "the grammar has no name"),
        (jsgf("public <s> = /2/ a | b;"), "only some alternatives here have a weight"),
        (jsgf("public <s> = a* {t};"), "in JSGF a tag follows"),
        (jsgf("public <s> = a <GARBAGE>;"), "<GARBAGE> is no part of JSGF"),
        ("#ABNF 1.0;\npublic $s = a;".to_owned(), "should declare its language"),
        (jsgf("public <s> = a | \"b;\n<t> = c \"d;"), "this quoted token runs into another rule"),
        (abnf("public $s = a | b<1- /1/>;"), "never stops"),
        (xml("<rule id='s' scope='public'>a</rule><meta/>"), "declarations belong before the rules"),
        (abnf("public $my-rule = a;"), "a rule's name should"),
        (rule("<item repeats='2'>a</item>"), "<item> has no attribute repeats"),
        (rule("a <x:y xmlns:x='urn:x'>b</x:y>"), "<y> is not part of SRGS"),
    ] {
        folder.write("g", text);
        folder.feed("filter g", "a").says(0, "warning: g:").says(0, message);
        folder.feed("filter g --strict", "a").says(2, message);
    }
}

#[test]
fn huge_repeats_and_entities_are_refused_at_once() {
    let folder = Folder::new();
    for count in ["4000000000", "0-4000000000", "99999999999999999999999-"] {
        folder.write("g", abnf(&format!("public $s = a<{count}>;")));
        folder.run("info g").says(3, "g:3:14: more than 100,000 repeats of one item; --max-repeat");
    }
    let with_entities = |entities: String, uses: &str| {
        rule(uses).replace("<grammar", &format!("<!DOCTYPE grammar [{entities}]><grammar"))
    };
    let doubling = (1..40).map(|n| format!("<!ENTITY e{n} '&e{0}; &e{0};'>", n - 1));
    folder.write("g", with_entities(format!("<!ENTITY e0 'ha'>{}", String::from_iter(doubling)), "&e39;"));
    folder.run("info g").says(2, "this entity refers to itself, or to too many others");
    folder.write("g", with_entities(format!("<!ENTITY e '{}'>", "ha ".repeat(50_000)), &"&e;".repeat(50_000)));
    folder.run("info g").says(2, "the entities could expand");
}

#[test]
fn no_damage_to_a_file_makes_a_reader_panic() {
    let (mut refused, mut read) = (0, 0);
    for name in ["phone.jsgf", "pizza.grxml", "keypad.gram"] {
        let bytes = std::fs::read(project(&format!("grammars/{name}"))).unwrap();
        for at in 0..bytes.len() {
            let with = |text: &str| [&bytes[..at], text.as_bytes(), &bytes[at + 1..]].concat();
            for damaged in
                ["", "é", "<", "/", "\\", "{", "(", ";", "\"", "&"].map(with).into_iter().chain([bytes[..at].to_vec()])
            {
                match parse_grammar(&damaged, name, &ReadOptions::default()) {
                    Ok(_) => read += 1,
                    Err(_) => refused += 1,
                }
            }
        }
    }
    assert!(refused > 0 && read > 0);
}

//! What the specifications forbid, and whose meaning is clear.

use super::{has_just, reads_with_doubt, reads_with_warning};
use crate::speech::{abnf, jsgf, rule, xml};
use crate::support::command::Folder;

#[test]
fn headers_headings_and_stray_semicolons_are_passed() {
    let rules = "grammar g; public <s> = a;";
    for header in ["#JSGF V 1.0;", "#JSGFV1.0;", "# JSGF V1.0;", "#JSGF 1.0;", "# JSGF for the shed\n#JSGF V1.0;"] {
        reads_with_warning(&format!("{header}\n{rules}"), "should start with `#JSGF V1.0;`", &["a"], &[""]);
    }
    for header in ["#ABNF V1.0;", "# ABNF 1.0;", "# Drinks\n#ABNF 1.0;"] {
        reads_with_warning(&format!("{header}\nlanguage en; public $s = a;"), "should be just", &["a"], &[""]);
    }
    reads_with_warning(&jsgf("public <s> = a; # or b;\n## more\n"), "skipped from this #", &["a"], &["a #"]);
    reads_with_warning(&abnf("# rules\npublic $s = a;"), "skipped from this #", &["a"], &[""]);
    reads_with_warning(&abnf(";public $s = a;;;"), "this ; ends no statement", &["a"], &[""]);
    reads_with_doubt(&jsgf("public <s> = a\n  # the rest\n | b;"), "read as words", &["b"], &["a"]);
    reads_with_warning(&jsgf("public <s> = <a b>; <a b> = c;"), "no space", &["c"], &["a b"]);
    reads_with_warning(&format!("\n<!-- mine -->\n{}", rule("a")), "very first thing", &["a"], &[""]);
}

#[test]
fn a_declaration_of_abnf_may_have_other_marks() {
    for declarations in ["root s;", "root \"$s\";", "root $s; tag-format semantics/1.0;", "root $s; base 'lib/';"] {
        reads_with_warning(&abnf(&format!("{declarations} $t = b; $s = a;")), "should be written like", &["a"], &["b"]);
    }
    reads_with_warning(&abnf("mode DTMF; public $s = star;"), "should be spelt dtmf", &["*"], &["star"]);
}

#[test]
fn attributes_of_xml_may_be_spelt_or_placed_otherwise() {
    let with_t = |content: &str| xml(&format!("<rule id='s' scope='public'>{content}</rule><rule id='t'>b</rule>"));
    for (text, warning, sentences) in [
        (xml("<rule id='s' scope='Public'>a</rule>"), "spelt public", &["a"][..]),
        (xml("<rule id='s'>a</rule>").replace("xml:lang", "root='#s' xml:lang"), "without #", &["a"]),
        (with_t("a <ruleref special='null'/>"), "spelt NULL", &["a"]),
        (with_t("a <ruleref uri='#NULL'/>"), "should be named by special", &["a"]),
        (with_t("a <ruleref uri='t'/>"), "read as the rule #t", &["a b"]),
        (with_t("a <ruleref uri='#t' repeat='0-1'/>"), "should stand on an <item>", &["a", "a b"]),
        (with_t("<one-of repeat='2'><item>a</item></one-of>"), "should stand on an <item>", &["a a"]),
        (with_t("<item>a<example>b</example></item>"), "<example> should stand", &["a"]),
        (with_t("<one-of><token>a</token><one-of><item>b</item></one-of></one-of>"), "in an <item>", &["a", "b"]),
    ] {
        let others = Vec::from_iter(["", "a", "b", "a b", "a a"].into_iter().filter(|it| !sentences.contains(it)));
        reads_with_warning(&text, warning, sentences, &others);
    }
}

#[test]
fn a_tag_in_one_of_goes_with_its_alternative_or_with_all() {
    let [a, b, x, y] = ["<item>a</item>", "<item>b</item>", "<tag>x</tag>", "<tag>y</tag>"];
    for (children, tags) in [
        ([a, b, x, y], ["xy", "xy"]),
        ([x, a, b, y], ["xy", "xy"]),
        ([a, x, b, y], ["x", "y"]),
        ([x, a, y, b], ["x", "y"]),
        ([a, x, y, b], ["xy", ""]),
    ] {
        let text = rule(&format!("<one-of>{}</one-of>", children.concat()));
        let folder = reads_with_warning(&text, "<tag> should stand in an <item>", &["a", "b"], &["", "a b"]);
        assert_eq!(["a", "b"].map(|word| folder.tags("g", word).concat()), tags, "{text}");
    }
}

#[test]
fn the_attribute_tag_is_a_tag_at_the_end_of_its_element() {
    let text = rule("<item tag='1' repeat='0-2'>a<tag>0</tag></item><token tag='2'>b</token>");
    let folder = reads_with_warning(&text, "the attribute tag", &["b", "a a b"], &["a"]);
    assert_eq!([folder.tags("g", "b").concat(), folder.tags("g", "a a b").concat()], ["2", "01012"]);
}

#[test]
fn another_files_root_is_open_and_its_other_private_rules_are_not() {
    let folder = Folder::new();
    folder.write("o.abnf", abnf("root $r; $r = a; $hidden = b;"));
    folder.write("g", abnf("public $s = $<o.abnf#r>~<application/grammar>;"));
    folder.feed("filter g", "a").says(0, "the root of o.abnf is private").says(0, "is application/srgs, not");
    folder.write("g", abnf("public $s = $<o.abnf#hidden>;"));
    folder.run("info g").says(2, "$hidden is not public");
}

#[test]
fn a_quote_within_a_word_starts_a_token_only_if_it_can() {
    let folder = Folder::with_jsgf("public <s> = to\"new york\"now | 12\" | 14\" | (5'9\") | צה\"ל ארה\"ב;");
    has_just(&folder, "g.jsgf --strict", &["to new york now", "12\"", "14\"", "5'9\"", "צה\"ל ארה\"ב"], &["12"]);
}

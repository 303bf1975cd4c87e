//! What the readers make of good files.

use std::path::Path;

use lcfst::approx::{Bound, Machine, Options, compile_fst};
use lcfst::formats::{DEFAULT_GARBAGE, GrammarFormat};
use lcfst::semiring::CostSemiring;
use proptest::collection::vec;
use proptest::prelude::*;

use super::{FORMATS, abnf, read, xml};
use crate::reference::SUM;
use crate::reference::expansion::{self, Expansion, RULES};
use crate::reference::language::Language;
use crate::support::command::{Folder, project};
use crate::support::encodings::savings;
use crate::support::properties::{ROUNDING, config, lazy_language, modest};

fn check(rules: &[Expansion], format: GrammarFormat) {
    let text = expansion::text(rules, format);
    let grammar = read(&text);
    let expected = Language::of(&expansion::meaning(rules, grammar.vocabulary().len().max(1)), SUM, 4);
    if grammar.check_not_empty().is_err() {
        return expected.assert_same(&Language::empty(4), 0.0, &text);
    }
    let options = Options::default().bound(Bound::Depth(6)).semiring(CostSemiring::Log);
    let language = lazy_language(&Machine::compile(&grammar, &options).unwrap(), 4);
    let plain = expected.strings();
    language.assert_same(if grammar.is_weighted() { &expected } else { &plain }, ROUNDING, &text);
    if let Ok(explicit) =
        compile_fst(&grammar.unweighted(), &Options::default().bound(Bound::Depth(4)).limits(modest()))
    {
        let machine = Machine::from_fst(&explicit.fst, CostSemiring::Tropical, &modest()).unwrap();
        lazy_language(&machine.with_wildcard(DEFAULT_GARBAGE), 4).assert_same(&plain, 0.0, &text);
    }
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn all_formats_give_an_expansion_its_probabilities(rules in vec(expansion::expansion(false), RULES)) {
        FORMATS.into_iter().for_each(|format| check(&rules, format));
    }

    #[test]
    fn srgs_gives_counted_repeats_and_garbage_theirs(rules in vec(expansion::expansion(true), RULES)) {
        FORMATS[1..].iter().for_each(|&format| check(&rules, format));
    }
}

#[test]
fn jsgf_has_quotes_escapes_comments_and_odd_names() {
    let folder = Folder::with_jsgf(
        r#"/** @example a */ public <$1+2=3> = "a \"b\" c\\" and/or it's/* no */<g.(x)> { p\}\\ \n} {}; // the end
           <(x)> = "//" | "a;b" | public | 3.5;"#,
    );
    let sentences = ["//", "a;b", "public", "3.5"].map(|last| format!(r#"a "b" c\ and/or it's {last}"#));
    assert_eq!(folder.verdicts("g.jsgf --strict", &sentences), [true; 4]);
    assert_eq!(folder.tags("g.jsgf", &sentences[0]), [r" p}\ \n", ""]);
}

#[test]
fn a_repeat_takes_a_jsgf_tag_with_its_item_and_an_abnf_tag_alone() {
    let folder = Folder::with_jsgf("public <s> = a {t}+;");
    assert_eq!(folder.tags("g.jsgf", "a a"), ["t", "t"]);
    folder.write("g.gram", abnf("public $s = a {t}<2->;"));
    assert_eq!(folder.verdicts("g.gram", ["a a"]), [false]);
    assert_eq!(folder.tags("g.gram", "a"), ["t"]);
}

#[test]
fn xml_has_entities_cdata_and_tokens() {
    let folder = Folder::new();
    let rule = r#"<rule id='s' scope='public'><example>x</example> &city; R&amp;D <token>5"</token>
                  <![CDATA[<b]]><!-- no -->> <!-- no --> <tag><![CDATA[a<b]]> &amp; c</tag></rule>"#;
    folder
        .write("g.grxml", xml(rule).replace("<grammar", r#"<!DOCTYPE grammar [<!ENTITY city '"new york"'>]><grammar"#));
    assert_eq!(folder.tags("g.grxml --strict", "new york R&D 5\" <b>"), ["a<b & c"]);
}

#[test]
fn srgs_starts_from_its_root_or_else_from_all_public_rules() {
    let folder = Folder::new();
    let rules = "public $a = one; public $b = two; $c = three;";
    for (declaration, flags, expected) in [
        ("", "", [true, true, false]),
        ("root $c;", "", [false, false, true]),
        ("root $c;", "--start $b", [false, true, false]),
    ] {
        folder.write("g.gram", abnf(&format!("{declaration}{rules}")));
        assert_eq!(folder.verdicts(&format!("g.gram {flags}"), ["one", "two", "three"]), expected);
    }
}

#[test]
fn garbage_matches_any_words_and_is_exported_by_name() {
    let folder = Folder::new();
    folder.write("g.gram", abnf("public $s = $GARBAGE [lamp {L}] $GARBAGE off;"));
    folder.run("compile g.gram -o m.lcf").done();
    folder.run("compile g.gram --machine tags -o m.fst").done();
    folder.run("compile g.gram --garbage [unk] --machine tags -o named.fst --write-symbols words.txt").done();
    assert_eq!(folder.read("words.txt"), b"<eps>\t0\n[unk]\t1\nlamp\t2\noff\t3\n");
    let sentences = ["off", "off lamp off", "um thé lamp a-word-of-more-than-16-bytes off", "lamp", "off um"];
    for machine in ["g.gram", "m.lcf", "m.fst", "named.fst --garbage [unk]"] {
        assert_eq!(folder.verdicts(machine, sentences), [true, true, true, false, false], "{machine}");
        assert_eq!(folder.tags(machine, "the lamp please off"), ["L"], "{machine}");
    }
    assert_eq!(folder.verdicts("named.fst", ["[unk] off", "um off"]), [true, false]);
}

#[test]
fn the_format_shows_in_the_content() {
    let folder = Folder::new();
    let texts = [
        "#JSGF V1.0;grammar g;public<s>=go;".to_owned(),
        "// no header\npublic <s> = go;".to_owned(),
        "<t> = go;\npublic <s> = <t>;".to_owned(),
        abnf("public $s = go;"),
        "/* no header */ root $s; $s = go;".to_owned(),
        xml("<rule id='s' scope='public'>go</rule>"),
        "root -> 'go' | ';'".to_owned(),
    ];
    for (text, name) in texts.iter().flat_map(|text| ["g.gram", "g.txt"].map(|name| (text, name))) {
        folder.write(name, text);
        assert_eq!(folder.verdicts(name, ["go"]), [true], "{text}");
    }
    folder.run("info g.gram --from jsgf").says(2, "expected a rule");
}

#[test]
fn files_read_alike_however_they_were_saved() {
    let folder = Folder::new();
    let texts = [
        "#JSGF V1.0 UTF-8;\ngrammar g;\n// thé\npublic <s> = café {é\nè} | tea;\n".to_owned(),
        abnf("// thé\npublic $s = café {é\nè} | tea;\n"),
        xml("<rule id='s' scope='public'>\ncafé <tag>é\nè</tag></rule>\n"),
    ];
    for (way, bytes) in texts.iter().flat_map(|text| savings(text)) {
        folder.write("g", bytes);
        assert_eq!(folder.tags("g", "café"), ["é\nè"], "{way}");
    }
}

#[test]
fn a_declared_encoding_is_used_unless_the_file_is_plainly_utf8() {
    let folder = Folder::new();
    let encodings: [(&str, &[u8], &str); 5] = [
        ("ISO8859-5", b"\xD4\xD0", "да"),
        ("ISO8859_2", b"\xB3ad", "ład"),
        ("SJIS", b"\x95\x5C", "表"),
        ("GBK", b"\xCC\xEC", "天"),
        ("JIS", b"\x1B$B$O\x1B(B", "は"),
    ];
    for (label, bytes, word) in encodings {
        let xml = xml("<rule id='s' scope='public'>@</rule>").replace("?>", &format!(" encoding='{label}'?>"));
        let jsgf = format!("#JSGF V1.0 {label} xx;\ngrammar g; public <s> = @;");
        for text in [jsgf, format!("#ABNF 1.0 {label};\nlanguage xx; public $s = @;"), xml] {
            let (before, after) = text.split_once('@').unwrap();
            folder.write("g", [before.as_bytes(), bytes, after.as_bytes()].concat());
            assert_eq!(folder.verdicts("g --strict", [word]), [true], "{text}");
            folder.write("g", text.replace('@', word));
            folder.feed("filter g", word).says(0, &format!("declares {label}, but is "));
        }
    }
    folder.write("g", b"#JSGF V1.0 SJIS;\ngrammar g;\npublic <s> = \x95;");
    folder.run("info g").says(2, "g:3:14: these bytes are not SJIS");
}

#[test]
fn deep_nesting_needs_no_deep_stack() {
    let folder = Folder::with_jsgf(&format!("public <s> = {}go{};", "(".repeat(200_000), ")".repeat(200_000)));
    let items = format!("{}go{}", "<item>".repeat(200_000), "</item>".repeat(200_000));
    folder.write("g.grxml", xml(&format!("<rule id='s' scope='public'>{items}</rule>")));
    for name in ["g.jsgf", "g.grxml"] {
        assert_eq!(folder.verdicts(name, ["go", "go go"]), [true, false]);
    }
}

#[test]
fn optional_words_and_word_lists_give_minimal_machines() {
    let words = |prefix: &str, count| (0..count).map(|n| format!("{prefix}{n}")).collect::<Vec<_>>();
    let folder = Folder::with_jsgf(&format!("public <s> = go [{}];", words("w", 200).join("] [")));
    folder.run("compile g.jsgf -o m.fst").says(0, "202 states and 20,101 arcs");
    let (numbers, items) = (words("n", 1500).join("|"), words("i", 400).join("|"));
    let folder = Folder::with_jsgf(&format!("public <s> = buy <n> <item>; <n> = {numbers}; <item> = {items};"));
    folder.run("compile g.jsgf -o m.fst").says(0, "4 states and 1,901 arcs");
}

#[test]
fn the_sample_grammars_accept_their_first_five_lines() {
    let folder = Folder::new();
    for name in ["phone.jsgf", "pizza.grxml", "keypad.gram"] {
        let path = project(&format!("grammars/{name}"));
        let lines = std::fs::read_to_string(Path::new(&path).with_extension("txt")).unwrap();
        folder.run(&format!("compile {path} --strict --machine tags -o m.fst")).says(0, "is exact");
        for machine in [&path, "m.fst"] {
            assert_eq!(folder.verdicts(machine, lines.lines()), [true, true, true, true, true, false, false, false]);
        }
    }
}

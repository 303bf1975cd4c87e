//! Case, accents and encodings that cannot be guessed.

use encoding_rs::{ISO_2022_JP, SHIFT_JIS, WINDOWS_1251};

use crate::support::command::Folder;
use crate::support::encodings::savings;

const GRAMMARS: [(&str, &str); 6] = [
    ("g.cfg", "S -> 'Call' Zoé | 'call' 'US'\nZoé -> 'Zoé'\n"),
    ("g.fcfg", "S -> 'Call' N[G='é'] | 'call' 'US'\nN[G='é'] -> 'Zoé'\n"),
    ("g.jsgf", "#JSGF V1.0;\ngrammar g;\npublic <s> = Call <Zoé> | call US;\n<Zoé> = Zoé;\n"),
    ("g.gram", "#ABNF 1.0;\nlanguage fr;\nroot $s;\n$s = Call $Zoé | call US;\n$Zoé = Zoé;\n"),
    ("g.pda", "%initial p\n%final r\np 'Call' -> q Zoé\nq Zoé 'Zoé' -> r\np 'call' -> s\ns 'US' -> r\n"),
    ("g.lcfg", "(S 'Call' Zoé | 'call' 'US')\n(Zoé 'Zoé')\n"),
];

#[test]
fn every_format_reads_alike_however_it_is_saved() {
    let folder = Folder::new();
    for (name, text) in GRAMMARS {
        let mixed = text.replacen('é', "e\u{301}", 1).replace(' ', "\u{a0}");
        for (saving, bytes) in savings(text).into_iter().chain([("half decomposed", mixed.into())]) {
            folder.write(name, bytes);
            let verdicts = folder.verdicts(name, ["Call Zoé", "Call Zoe\u{301}", "call Zoé"]);
            assert_eq!(verdicts, [true, true, false], "{name}, {saving}");
        }
    }
}

#[test]
fn a_word_is_one_word_though_two_files_compose_it_differently() {
    let folder = Folder::with_grammar("S -> 'café' 'noir' | 'un' X");
    folder.write("x.txt", "cafe\u{301}\n");
    let sentences = ["un café", "un cafe\u{301}", "café noir", "cafe\u{301} noir"];
    assert_eq!(folder.verdicts("g.cfg --slot X=x.txt", sentences), [true; 4]);
}

#[test]
fn every_format_and_command_can_ignore_case() {
    let (folder, input) = (Folder::new(), "CALL ZOÉ\ncall us\nCall Kim\n");
    for (name, text) in GRAMMARS {
        folder.write(name, text);
        assert_eq!(folder.verdicts(name, input.lines()), [false; 3], "{name}");
        for command in ["filter", "filter --exact"] {
            assert_eq!(folder.feed(&format!("{command} {name} -i"), input).done(), "CALL ZOÉ\ncall us\n", "{name}");
        }
        let trees = folder.feed(&format!("parse {name} --ignore-case"), input).done();
        assert_eq!(Vec::from_iter(trees.lines().map(|line| line.starts_with('('))), [true, true, false], "{name}");
        assert!(trees.contains(" ZOÉ)") || trees.contains(" ZOÉ ("), "{trees}");
    }
}

#[test]
fn an_lcf_remembers_to_ignore_case_and_any_machine_can_be_told() {
    let (folder, sentences) = (Folder::with_grammar(GRAMMARS[0].1), ["cAll zoé", "CALL US"]);
    for (options, out, later) in [("-i --machine oracle", "m.lcf", ""), ("-i", "m.fst", "-i")] {
        folder.run(&format!("compile g.cfg {options} -o {out}")).done();
        assert_eq!(folder.verdicts(&format!("{out} {later}"), sentences), [true; 2]);
    }
    assert_eq!(folder.feed("parse m.lcf --count", "CALL us\n").done(), "1\tCALL us\n");
    folder.run("compile g.cfg -o m.lcf").done();
    folder.run("apply m.lcf -i").says(2, "it has both Call and call; compile it with --ignore-case");
    folder.write("g.cfg", "S -> 'CALL' 'US'");
    folder.run("compile g.cfg -o m.fst").done();
    assert_eq!(folder.verdicts("m.fst -i", sentences), [false, true]);
}

#[test]
fn a_named_encoding_serves_the_files_that_are_not_utf_8() {
    let folder = Folder::new();
    for (encoding, name, [verb, noun]) in [
        (WINDOWS_1251, "cp1251", ["включи", "свет"]),
        (SHIFT_JIS, "sjis", ["表示", "電気"]),
        (ISO_2022_JP, "jis", ["表示", "電気"]),
    ] {
        let files = [
            ("g.cfg", format!("S -> '{verb}' X\n")),
            ("x.txt", format!("{noun}\n")),
            ("in.txt", format!("no\n{verb} {noun}\n")),
        ];
        for chosen in 0..8 {
            for (at, (file, text)) in files.iter().enumerate() {
                folder
                    .write(file, if chosen >> at & 1 == 1 { encoding.encode(text).0 } else { text.as_bytes().into() });
            }
            let passed = folder.run(&format!("filter g.cfg in.txt --slot X=x.txt --strict --encoding {name}")).done();
            assert_eq!(passed, format!("{verb} {noun}\n"), "{name}, {chosen}");
        }
    }
    folder.write("g.cfg", b"S -> 'a'\nS -> '\x81 '\n");
    folder.run("info g.cfg --encoding sjis").says(2, "g.cfg: line 2 is not Shift_JIS");
    folder.run("info g.cfg --encoding klingon").says(2, "the encoding klingon is unknown");
}

#[test]
fn utf_16_is_known_by_its_line_ends_in_any_script() {
    let folder = Folder::with_grammar("S -> X");
    for (text, bytes) in ["включи свет\nвыключи телевизор\n", "打开电灯\n关上电视\n"]
        .into_iter()
        .zip([u16::to_le_bytes, u16::to_be_bytes])
    {
        folder.write("x.txt", Vec::from_iter(text.encode_utf16().flat_map(bytes)));
        assert_eq!(folder.run("filter g.cfg x.txt --slot X=x.txt --strict").done(), text);
    }
    folder.write("g.cfg", "S -> 'b' 'a'");
    assert_eq!(folder.feed("filter g.cfg", "a\0b\0c\0d\0\nb a\n").done(), "b a\n");
    assert_eq!(folder.feed("filter g.cfg", "a\rb a\ra\n").done(), "b a\n");
}

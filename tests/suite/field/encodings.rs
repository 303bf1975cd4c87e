//! The names of encodings, and what is said when a file is read in another.

use lcfst::formats::{Encoding, LineBlocks};

use crate::support::command::Folder;

#[test]
fn javas_and_pythons_names_are_known() {
    for (names, web_name) in [
        ("MS950 Cp950 x-windows-950 Big5_HKSCS MS950_HKSCS", "Big5"),
        ("TIS620 MS874 x-windows-874 Cp874", "windows-874"),
        ("MacRoman x-MacRoman mac_roman", "macintosh"),
        ("MacCyrillic x-MacUkraine", "x-mac-cyrillic"),
        ("UnicodeLittle UnicodeLittleUnmarked UTF_16LE utf16", "UTF-16LE"),
        ("UnicodeBig UnicodeBigUnmarked UTF_16BE", "UTF-16BE"),
        ("UTF8 utf_8 utf-8-sig", "UTF-8"),
        ("ISO8859_1 8859_1 latin-1 Cp1252 US_ASCII", "windows-1252"),
        ("ISO8859_15_FDIS 8859_15 latin9", "ISO-8859-15"),
        ("SJIS MS932 Cp943 windows-31j", "Shift_JIS"),
        ("EUC_JP EUCJP EUC_JP_LINUX", "EUC-JP"),
        ("ISO2022JP JIS", "ISO-2022-JP"),
        ("EUC_KR MS949 x-windows-949", "EUC-KR"),
        ("EUC_CN MS936 x-mswin-936", "GBK"),
        ("Cp1251 MS1251 windows1251", "windows-1251"),
        ("KOI8_R koi8r", "KOI8-R"),
    ] {
        for name in names.split(' ') {
            assert_eq!(name.parse::<Encoding>().map(|it| it.to_string()).ok().as_deref(), Some(web_name), "{name}");
        }
    }
    assert!(["Cp437", "1252", "ISO8859_99", "MacGreek", ""].iter().all(|name| name.parse::<Encoding>().is_err()));
}

#[test]
fn each_file_that_overrules_the_named_encoding_is_named() {
    // These bytes are also GBK for a school.
    let word = "ѧУ";
    let folder = Folder::with_grammar(format!("S -> '{word}' | X"));
    for (name, text) in [("x.txt", ""), ("in.txt", ""), ("words.dict", " G OW"), ("words.txt", " 1")] {
        folder.write(name, format!("{word}{text}\n"));
    }
    let args = "filter g.cfg in.txt --slot X=x.txt --dictionary words.dict --symbols words.txt --strict";
    let run = folder.run(&format!("{args} --encoding gbk"));
    for name in ["g.cfg", "x.txt", "in.txt", "words.dict", "words.txt"] {
        assert!(
            run.stderr.contains(&format!("{name}: it is valid UTF-8, and is read as that; if it is GBK")),
            "{run:?}"
        );
    }
    assert_eq!(run.done(), format!("{word}\n"));
    assert!(!folder.run(&format!("{args} --encoding utf-8")).stderr.contains("valid UTF-8"));
}

#[test]
fn a_stream_that_starts_as_utf8_by_chance_goes_on_in_its_encoding() {
    let stream = std::io::Read::chain(&b"\xD1\xA7\xD0\xA3\n"[..], &b"\xCC\xEC\n"[..]);
    let mut blocks = LineBlocks::with_encoding(stream, "gbk".parse().ok(), &Default::default()).unwrap();
    let mut block = Vec::new();
    assert!(blocks.read(&mut block).unwrap() && blocks.take_overruled().is_some());
    assert!(blocks.read(&mut block).unwrap() && blocks.take_overruled().is_none());
    assert_eq!(block, "天\n".as_bytes());
}

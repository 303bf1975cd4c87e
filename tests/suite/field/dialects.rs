//! Other tools' notation, and words that only look like it.

use lcfst::approx::Fidelity;
use lcfst::formats::lcf;

use super::{has_just, reads_with_doubt, reads_with_warning};
use crate::speech::{abnf, jsgf, rule};
use crate::support::command::{Folder, project};
use crate::support::outside::{feed, pocketsphinx};

#[test]
fn a_value_after_a_colon_is_a_tag() {
    for (body, sentence, tag) in [
        ("two:2", "two", "2"),
        ("lamp:light_1", "lamp", "light_1"),
        ("(the lamp):light", "the lamp", "light"),
        ("[a] lamp:\"big one\"", "lamp", "big one"),
        ("lamp:(big one)", "lamp", "big one"),
        ("on :please", "on", "please"),
    ] {
        for text in [jsgf(&format!("public <s> = {body};")), abnf(&format!("public $s = {body};"))] {
            let folder = reads_with_warning(&text, "is read as the tag", &[sentence], &[body]);
            assert_eq!(folder.tags("g", sentence), [tag], "{text}");
        }
    }
    let folder = reads_with_warning(&abnf("public $s = $t:\"T\"; $t = a;"), "the tag {T}", &["a"], &[""]);
    assert_eq!(folder.tags("g", "a"), ["T"]);
    let folder = reads_with_warning(&jsgf("public <s> = (ten:10!int)+;"), "converter", &["ten ten"], &[""]);
    assert_eq!(folder.tags("g", "ten ten"), ["10", "10"]);
}

#[test]
fn words_with_those_signs_stay_words() {
    let words = ["10:30", "$5", "hello!", "two:2", "1..5", "$rooms", "（笑）"];
    let quoted = "10:30 | $5 | hello! | \"two:2\" | \"1..5\" | \"$rooms\" | \"（笑）\"";
    let plain = format!("// lcfst: plain words\npublic <s> = {};", words.join(" | "));
    for rules in [format!("public <s> = {quoted};"), plain] {
        has_just(&Folder::with_jsgf(&rules), "g.jsgf --strict", &words, &["two", "3", "笑"]);
    }
    for word in ["EU:n", "note:", "Lehrer:innen", "1:a", "東京（本社）", "C＋＋"] {
        reads_with_doubt(
            &jsgf(&format!("public <s> = {word} | “你好”;")),
            "is read as one word",
            &[word, "“你好”"],
            &["C"],
        );
    }
}

#[test]
fn a_range_is_its_numbers_and_a_slot_its_list() {
    let text = jsgf("public <s> = at (-10..25,10){n}!int;");
    reads_with_warning(&text, "Rhasspy's range", &["at -10", "at 0", "at 20"], &["at 25", "at 5", "at 30", "at"]);
    reads_with_warning(&abnf("public $s = 1..2<2>;"), "Rhasspy's range", &["1 2", "2 2"], &["1", "3 1"]);
    Folder::with_jsgf("public <s> = 0..9223372036854775807;").run("info g.jsgf").says(3, "g.jsgf:3:14: more than");

    let folder = reads_with_doubt(&jsgf("public <s> = to $rooms;"), "--slot rooms=FILE", &["to $rooms"], &["to"]);
    folder.write("rooms.txt", "the den");
    has_just(&folder, "g --strict --slot rooms=rooms.txt", &["to the den"], &["to $rooms"]);
}

#[test]
fn full_width_signs_and_typographic_quotes_are_operators() {
    let text = jsgf("public ＜s＞ ＝ ［请］（开｜关）＜t＞＋ ｛门｝；\n<t> = 门 {（）} | “大 门”； // （");
    let folder = reads_with_warning(&text, "＜ (U+FF1C) is read as <", &["请 开 门", "关 大 门 门"], &["请 门"]);
    assert_eq!(folder.tags("g", "开 门"), ["（）", "门"]);
    reads_with_warning(&jsgf("public <s> = （开|关） 门;"), "is read as (", &["开 门", "关 门"], &["（开"]);
    reads_with_warning(&abnf("public $s＝$t＜2＞｜b；$t＝a；"), "is read as =", &["a a", "b"], &["a"]);
    Folder::with_grammar("S -> 'a' ｜ 'b'").run("info g.cfg").says(2, "g.cfg:1:10: ｜ is a full-width sign; write |");
}

#[test]
fn operators_in_xml_text_and_in_lists_are_pointed_at() {
    for (text, word) in [("yes | no", "|"), ("[the] lamp", "[the]"), ("two:2", "two:2"), ("to $rooms", "$rooms")] {
        let folder = reads_with_doubt(&rule(text), &format!("{word} is read as a word"), &[text], &[""]);
        folder.write("g.cfg", "S -> X");
        folder.write("x.txt", format!("[noise]\ntime: 10:30\n{text}\n"));
        folder
            .feed("filter g.cfg --strict --slot X=x.txt", text)
            .says(0, &format!("x.txt:3:1: {word} is read as it stands"));
    }
}

#[test]
fn words_that_look_like_notation_survive_each_speech_format() {
    let words = ["two:2", "EU:n", "$rooms", "1..5", "ten!int", "a｜b", "“x”", "[the]", "#", "50%", "a\\b"];
    let folder = Folder::with_grammar(format!("S -> 'go' W\nW -> '{}'", words.join("' | '")));
    let sentences = words.map(|word| format!("go {word}"));
    for name in ["o.jsgf", "o.abnf", "o.grxml"] {
        folder.run(&format!("transform g.cfg -o {name}")).done();
        has_just(&folder, &format!("{name} --strict"), &sentences.each_ref().map(String::as_str), &["go two", "go 3"]);
    }
    folder
        .run("transform g.cfg -o o.jsgf")
        .says(0, "PocketSphinx would take for a part of them; give it an .fsg: [the]\n");

    let Some(_) = pocketsphinx("model") else { return };
    let words = words.map(|word| word.replace(['[', ']'], ""));
    folder.write("g.cfg", format!("S -> '{}'", words.join("' | '")));
    folder.write("words.dict", words.map(|word| word + " G OW\n").concat());
    folder.write("quiet.raw", [0; 32_000]);
    folder.run("transform g.cfg -o o.jsgf").done();
    let mut decoder = std::process::Command::new("pocketsphinx_continuous");
    decoder.args("-jsgf o.jsgf -dict words.dict -infile quiet.raw".split(' ')).current_dir(folder.path("."));
    let output = feed(&mut decoder, b"").unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

fn subset(mode: &str) -> String {
    let namespace = "xmlns:sapi='https://schemas.microsoft.com/Speech/2002/06/SRGSExtensions'";
    rule(&format!("<sapi:subset {namespace} sapi:match='{mode}'>a b c d</sapi:subset>"))
}

#[test]
fn a_subset_is_some_of_its_words_in_their_order() {
    let words = |bits: u32| {
        Vec::from_iter((0..4).filter(|at| bits >> at & 1 == 1).map(|at| ["a", "b", "c", "d"][at])).join(" ")
    };
    let all = Vec::from_iter((1..16).map(words));
    let (runs, gapped): (Vec<&str>, Vec<&str>) = all.iter().map(String::as_str).partition(|it| "a b c d".contains(it));
    let never = ["", "b a", "a a"];
    reads_with_warning(&subset("subsequence"), "Microsoft", &runs, &[&gapped[..], &never].concat());
    reads_with_warning(&subset("ordered-subset"), "Microsoft", &[runs, gapped].concat(), &never);
}

#[test]
fn a_machine_that_left_something_out_is_never_called_exact() {
    let foreign = rule("a <x:optional xmlns:x='urn:x'>b</x:optional>");
    let parameter = rule("<ruleref uri='builtin:grammar/number?maxallowed=5'/>");
    let attribute = rule("<item xmlns:v='urn:v' v:repeat='2' v:tag='T'>a</item>");
    assert!(reads_with_doubt(&attribute, "the vendor's attribute tag", &["a"], &["a a"]).tags("g", "a").is_empty());
    for text in
        [foreign, parameter, attribute, rule("<item repeats='2'>a</item>"), subset("subsequence-content-required")]
    {
        let folder = Folder::new();
        folder.write("g", &text);
        for command in
            ["compile g -o m.lcf", "compile m.lcf -o m.fst", "compile g --superset -o m.fst", "apply g", "filter g -c"]
        {
            let said = folder.run(command).stderr;
            assert!(
                said.contains("a part of the grammar's file was left out") && !said.contains("exact"),
                "{command}: {said}"
            );
        }
        folder.run("parse g --algorithm oracle").says(0, "the part that was read");
        assert_eq!(folder.run("info m.lcf --json").json()[0]["language"], "partly read");
    }
    let folder = Folder::new();
    folder.write("g", rule("a").replace("<rule", "<x:note xmlns:x='urn:x'/><rule"));
    folder.run("apply g").says(0, "the machine is exact");
}

#[test]
fn a_version_3_file_says_that_it_was_partly_read() {
    let machine = lcf::read(&std::fs::read(project("fixtures/lcf-v3/partly-read.lcf")).unwrap()).unwrap();
    assert_eq!((machine.fidelity(), machine.ignores_case()), (Fidelity::PartlyRead, false));
    assert!(machine.matcher(&Default::default()).check("play").unwrap().is_accepted());
}

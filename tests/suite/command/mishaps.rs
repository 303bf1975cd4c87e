//! Bad lines, huge input, full disks and signals.

use std::io::Write;
use std::process::{Command, Stdio};

use lcfst::formats::LineBlocks;
use proptest::collection::vec;
use proptest::prelude::*;

use super::TEA;
use crate::support::command::Folder;
use crate::support::outside::tool;
use crate::support::properties::config;

#[test]
fn a_line_that_fails_is_reported_and_keeps_its_place() {
    let folder = Folder::with_grammar("S -> S S | 'a' | C\nC -> C [2] | 'c'");
    let input = "a\na a a\na a\na a a a\n";
    for threads in [1, 3] {
        let run = folder.feed(&format!("parse g.cfg --count --max-chart-words 2 -j {threads}"), input);
        let run = run.says(3, "standard input:2: more than 2 words").says(3, "standard input:4: ");
        assert_eq!(run.stdout, b"1\ta\n\ta a a\n1\ta a\n\ta a a a\n");
    }
    let run = folder.feed("parse g.cfg --json", "c\na\n").says(2, "standard input:1: the weights diverge");
    let answers =
        Vec::from_iter(run.stdout.split(|&byte| byte == b'\n').flat_map(serde_json::from_slice::<serde_json::Value>));
    assert!(answers[0]["error"].is_string() && answers[0]["parsed"] == false && answers[1]["parsed"] == true);

    folder.write("g.cfg", TEA);
    let input = format!("tea\n{}\ncafé\n", "tea and ".repeat(50_000));
    assert_eq!(
        folder.feed("apply g.cfg --max-line-size 1K", &input).says(3, ":2: ").stdout,
        "accept\ttea\nreject\t\naccept\tcafé\n".as_bytes()
    );
    assert_eq!(folder.feed("filter g.cfg -c --max-line-size 1K", &input).says(3, ":2: ").stdout, b"2\n");
}

proptest! {
    #![proptest_config(config(1000))]

    #[test]
    fn just_the_long_lines_are_skipped(lengths in vec(0..12usize, 1..12), most in 4..8usize, is_ended: bool) {
        let lines = Vec::from_iter(lengths.iter().zip('a'..).map(|(&length, letter)| letter.to_string().repeat(length)));
        let (text, mut limits) = (format!("abc\n{}{}", lines.join("\n"), if is_ended { "\n" } else { "" }), lcfst::Limits::default());
        limits.max_line_bytes = most;
        // A first read of this size leaves the rest to reads no longer than a line.
        let reader = std::io::Read::chain(&text.as_bytes()[..4], &text.as_bytes()[4..]);
        let (mut blocks, mut block, mut found) = (LineBlocks::new(reader, &limits).unwrap(), Vec::new(), Vec::new());
        loop {
            match blocks.read(&mut block) {
                Ok(true) => found.extend(std::str::from_utf8(&block).unwrap().lines().map(|line| Some(line.to_owned()))),
                Ok(false) => break,
                Err(_) => found.push(None),
            }
        }
        prop_assert_eq!(found, Vec::from_iter(text.lines().map(|line| (line.len() <= most).then(|| line.to_owned()))));
    }
}

#[test]
fn reading_stops_at_the_rule_that_passes_a_limit() {
    let folder = Folder::with_grammar("S -> 'a' | 'b' | 'c'");
    folder.run("info g.cfg --max-rules 2").says(3, "--max-rules");
    for (name, head) in [("g.gram", "#JSGF V1.0; grammar g;\npublic <s>"), ("g.abnf", "#ABNF 1.0;\npublic $s")] {
        // The missing `;` is never reached.
        folder.write(name, format!("{head} ={}", " [a]".repeat(200)));
        folder.run(&format!("info {name} --max-rules 100")).says(3, &format!("{name}:2:"));
        folder.run(&format!("info {name} --max-rule-length 100")).says(3, "more than 100 symbols in one rule");
        folder.run(&format!("info {name}")).says(2, "needs a ; at its end");
        folder.write(name, format!("{head} ={}", "(".repeat(200)));
        folder.run(&format!("info {name} --max-rule-length 100")).says(3, "--max-rule-length");
    }
}

#[test]
fn huge_rules_entities_and_names_are_refused_briefly() {
    let folder = Folder::with_grammar(format!("S -> X\nS ->{}", " 'a'".repeat(101)));
    folder
        .run("info g.cfg --max-rule-length 100")
        .says(3, "g.cfg:1:1: more than 100 symbols in one rule; --max-rule-length");
    folder.write("x.txt", format!("a\n{}", "a ".repeat(200)));
    folder.run("info g.cfg --slot X=x.txt --max-rule-length 150").says(3, "x.txt:2:1: more than 150 symbols");
    let (entity, uses) = ("a ".repeat(10_000), "&e;".repeat(6000));
    folder.write(
        "g.grxml",
        format!("<!DOCTYPE grammar [<!ENTITY e '{entity}'>]><grammar root='s'><rule id='s'>{uses}</rule></grammar>"),
    );
    folder.run("info g.grxml").says(2, "the entities could expand");
    folder.write("g.cfg", "x".repeat(100_000));
    assert!(folder.run("info g.cfg").says(2, "expected -> after xxx").stderr.len() < 2000);
}

#[test]
fn a_huge_line_is_refused_in_any_text_file() {
    let folder = Folder::with_grammar("S -> 'a' | X");
    for ending in ["\n", "\r\n", "\r"] {
        folder.write("huge", format!("S -> 'a'{ending}#{}{ending}", "(".repeat(16 << 20)));
        for files in ["huge", "huge --from jsgf", "g.cfg --slot X=huge", "g.cfg --symbols huge"] {
            folder.run(&format!("compile {files} -o m.fst")).says(3, "huge:2: more than 16,777,216 bytes in one line");
        }
    }
    assert_eq!(folder.verdicts("huge --max-line-size 17M", ["a"]), [true]);
    assert_eq!(folder.verdicts("g.cfg --max-line-size 2", ["a"]), [true]);
}

#[test]
fn a_cost_too_high_for_an_fsg_is_refused() {
    let (folder, table) = (Folder::new(), "<eps> 0\na 1\n");
    folder.write("words.txt", table);
    let symbols = format!("--isymbols={}", folder.path("words.txt").display());
    let Some(fst) = tool("fstcompile", &["--acceptor", "--keep_isymbols", &symbols], b"0 1 a 1e30\n1\n") else {
        return;
    };
    folder.write("m.fst", fst);
    folder.run("compile m.fst -o m.fsg").says(2, "its costs are too high");
}

/// Rules for an empty `E0` whose cost is ln 2, doubled at each level.
fn doubling(levels: usize) -> String {
    String::from_iter((0..levels).map(|it| format!("E{it} -> E{0} E{0}\n", it + 1))) + &format!("E{levels} -> [0.5]")
}

#[test]
fn a_cost_too_high_for_an_fst_is_refused() {
    for levels in [130, 1023, 1100] {
        let folder = Folder::with_grammar(format!("S -> 'a' E0 S | 'a' E0 | 'b'\n{}", doubling(levels)));
        folder.run("compile g.cfg -o m.fst").says(2, "does not fit an FST");
        folder.run("compile g.cfg -o m.lcf").says(2, "does not fit an FST");
    }
    // Here only the sum is too high.
    let folder = Folder::with_grammar(format!("S -> A A\nA -> 'a' E0\n{}", doubling(128)));
    folder.run("compile g.cfg -o m.fst").says(2, "does not fit an FST");
}

#[test]
fn a_very_high_cost_is_not_taken_for_no_path() {
    let folder = Folder::with_grammar(format!("S -> 'a' 'c' | 'a' E0 | 'b' 'c'\n{}", doubling(60)));
    folder.run("compile g.cfg -o m.fst").says(0, "wrote m.fst");
    assert_eq!(folder.verdicts("m.fst", ["a", "b", "a c", "b c"]), [true, false, true, true]);
}

#[test]
fn a_word_with_a_zero_byte_is_refused_in_a_grammar_file() {
    let folder = Folder::with_grammar("S -> 'a\0b'\n");
    for format in ["nltk", "fcfg", "jsgf", "abnf", "grxml", "pda", "lcfg"] {
        folder.run(&format!("transform g.cfg --to {format}")).says(2, r#"the word "a\0b" cannot be written"#);
    }
}

#[test]
fn odd_words_survive_each_format_or_are_refused_by_name() {
    let folder = Folder::with_grammar("S -> X");
    for word in ["<eps>", "#0", "it's", "\"", "'\"", "\\", "a\\", "&amp;", "(", "*", "@x", "%start", "->", "//", "[1]"]
    {
        folder.write("x.txt", format!("go {word}\n"));
        let grammars = ["cfg", "fcfg", "jsgf", "abnf", "grxml", "pda", "lcfg"].map(|it| ("transform", it));
        for (command, format) in grammars.into_iter().chain([("compile", "lcf"), ("compile", "fst")]) {
            let run = folder.run(&format!("{command} g.cfg --slot X=x.txt -o out.{format}"));
            if run.status == 0 {
                let verdicts = folder.verdicts(&format!("out.{format}"), [&format!("go {word}"), "go"]);
                assert_eq!(verdicts, [true, false], "{word} in {format}");
            } else {
                assert!(run.stderr.contains(word) || run.stderr.contains(&format!("{word:?}")), "{}", run.stderr);
            }
        }
    }
}

#[test]
fn graphviz_draws_a_word_with_a_control_character() {
    let drawing = Folder::with_grammar("S -> 'a\u{1}b' 'c\0'").run("compile g.cfg --from nltk --to dot -o -").done();
    let Some(svg) = tool("dot", &["-Tsvg"], drawing.as_bytes()) else { return };
    assert!(String::from_utf8(svg).unwrap().contains(r"a\u{1}b"));
}

#[test]
#[cfg(unix)]
fn a_write_that_is_cut_off_leaves_the_old_file_and_no_other() {
    let folder = Folder::with_grammar(format!("S -> {}", String::from_iter((0..500).map(|it| format!("'w{it}' ")))));
    folder.write("m.fst", "old");
    let script = format!("ulimit -f 1; exec '{}' compile g.cfg -o m.fst", env!("CARGO_BIN_EXE_lcfst"));
    let output = Command::new("sh").args(["-c", &script]).current_dir(folder.path(".")).output().unwrap();
    assert_eq!(
        (output.status.code(), folder.files(), folder.read("m.fst")),
        (Some(2), vec!["g.cfg".into(), "m.fst".into()], b"old".into())
    );

    // Nobody reads the pipe, so the command waits there with the other file already staged.
    assert!(Command::new("mkfifo").arg(folder.path("pipe")).status().unwrap().success());
    let mut child =
        folder.command("compile -q g.cfg --write-symbols m.fst --to fst -o pipe").stdin(Stdio::null()).spawn().unwrap();
    while folder.files().len() < 4 {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::yield_now();
    }
    let mut shell = Command::new("sh").stdin(Stdio::piped()).spawn().unwrap();
    writeln!(shell.stdin.take().unwrap(), "kill -TERM {}", child.id()).unwrap();
    assert!(shell.wait().unwrap().success() && child.wait().unwrap().code().is_none());
    assert_eq!((folder.files().len(), folder.read("m.fst")), (3, b"old".into()));
}

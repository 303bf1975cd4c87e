//! The four short programs in `examples/` print and write just what the command does.

use std::collections::HashMap;
use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};
use std::sync::LazyLock;

use serde_json::Value;

use crate::support::command::{Folder, project};
use crate::support::encodings::savings;
use crate::support::outside;

const EXAMPLES: [&str; 4] = ["apply", "filter", "parse", "compile"];
const MOST_LINES: usize = 25;

/// What Cargo prints for the four examples. It must succeed.
fn cargo(args: &[&str]) -> String {
    let mut command = Command::new(env!("CARGO"));
    command.args(args).args(EXAMPLES.iter().flat_map(|name| ["--example", name])).current_dir(project(""));
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// A plain `cargo test` has built them already, but one that names a test has not.
static PROGRAMS: LazyLock<HashMap<String, PathBuf>> = LazyLock::new(|| {
    let profile = if cfg!(debug_assertions) { "test" } else { "release" };
    let messages = cargo(&["build", "--message-format", "json", "--profile", profile]);
    let messages = messages.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let program = |it: Value| Some((it["target"]["name"].as_str()?.to_owned(), it["executable"].as_str()?.into()));
    messages.filter_map(program).collect()
});

fn example(folder: &Folder, name: &str, args: &[&str], input: &[u8]) -> Output {
    outside::feed(Command::new(&PROGRAMS[name]).args(args).current_dir(folder.path(".")), input).unwrap()
}

/// Returns how many bytes they both print.
#[track_caller]
fn compare(folder: &Folder, name: &str, file: &str, input: &[u8]) -> usize {
    let (ours, theirs) = (example(folder, name, &[file], input), folder.feed(&format!("{name} {file}"), input));
    assert!(ours.stdout == theirs.stdout, "{name} {file}: {}", String::from_utf8_lossy(&ours.stdout));
    assert_eq!(ours.status.success(), theirs.status <= 1, "{name} {file}");
    assert!(!ours.status.success() || ours.stderr.is_empty(), "the library has printed something");
    ours.stdout.len()
}

/// A file in each format that the command reads, and its sentences.
fn in_every_format() -> (Folder, Vec<(&'static str, Vec<u8>)>) {
    let (folder, read) = (Folder::new(), |name: &str| fs::read(project(&format!("grammars/{name}"))).unwrap());
    let mut files = Vec::new();
    for name in [
        "english.cfg",
        "arithmetic.pcfg",
        "shop.fcfg",
        "phone.jsgf",
        "keypad.gram",
        "pizza.grxml",
        "echo.pda",
        "story.lcfg",
    ] {
        folder.write(name, read(name));
        files.push((name, read(&format!("{}.txt", name.split_once('.').unwrap().0))));
    }
    for (name, kind) in [("plain.lcf", "recognizer"), ("oracle.lcf", "oracle"), ("plain.fst", "recognizer")] {
        folder.run(&format!("compile english.cfg --depth 2 --machine {kind} -o {name}")).done();
        files.push((name, read("english.txt")));
    }
    (folder, files)
}

#[test]
fn they_are_short_and_need_no_feature() {
    for name in EXAMPLES {
        let text = fs::read_to_string(project(&format!("examples/{name}.rs"))).unwrap();
        let code = text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with("//"));
        assert!(code.count() <= MOST_LINES, "{name}");
    }
    cargo(&["check", "--no-default-features"]);
}

#[test]
fn they_print_what_the_command_does_for_every_format() {
    let (folder, files) = in_every_format();
    for (file, sentences) in files {
        let input = [&sentences[..], b"\nno such words\n"].concat();
        for name in ["apply", "filter", "parse"] {
            let has_no_grammar = name == "parse" && file.starts_with("plain.");
            assert_eq!(compare(&folder, name, file, &input) == 0, has_no_grammar, "{name} {file}");
        }
    }
}

#[test]
fn compile_writes_the_commands_bytes_for_every_format() {
    let (folder, files) = in_every_format();
    for (file, _) in files {
        for extension in ["fst", "lcf"] {
            let [ours, theirs] = ["ours", "theirs"].map(|stem| format!("{stem}.{extension}"));
            assert!(example(&folder, "compile", &[file, &ours], b"").status.success(), "{file}");
            folder.run(&format!("compile {file} -o {theirs}")).done();
            assert!(folder.read(&ours) == folder.read(&theirs), "{file} to .{extension}");
        }
    }
}

#[test]
fn they_read_text_however_it_was_saved() {
    let folder = Folder::with_grammar("S -> 'café' | S 'olé'");
    for (_, bytes) in savings("café olé\nolé\n\n  café\t\n") {
        ["apply", "filter", "parse"].iter().for_each(|name| assert!(compare(&folder, name, "g.cfg", &bytes) > 0));
    }
}

#[test]
fn they_go_on_behind_a_line_that_passes_a_limit() {
    let folder = Folder::with_grammar("S -> 'a' S | 'a' |");
    let input = format!("a\n{}\n{}\na a\n", "a ".repeat(3000), "a".repeat(17 << 20));
    for name in ["apply", "filter", "parse"] {
        compare(&folder, name, "g.cfg", input.as_bytes());
        assert!(example(&folder, name, &["g.cfg"], input.as_bytes()).stdout.ends_with(b"a a\n"), "{name}");
    }
}

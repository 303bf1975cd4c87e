//! The commands that the documentation and `--help` show, run by a shell beside a copy of `grammars/`.
#![cfg(unix)]

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::support::command::{Folder, project};

/// How a block begins that needs more than the tests have.
const NOT_RUN: &str = "# Not run by the tests: ";

fn beside_grammars() -> Folder {
    let folder = Folder::new();
    for name in ["grammars", "grammars/home"] {
        for entry in fs::read_dir(project(name)).unwrap().map(Result::unwrap).filter(|it| it.path().is_file()) {
            folder.write(&format!("{name}/{}", entry.file_name().to_str().unwrap()), fs::read(entry.path()).unwrap());
        }
    }
    folder
}

/// All that a line prints, as a terminal would show it. It must succeed.
#[track_caller]
fn shell(folder: &Folder, line: &str) -> String {
    let script = format!("exec 2>&1\n{}", line.replace("cargo run --release --", "lcfst"));
    let output =
        folder.with_lcfst(Command::new("sh").args(["-c", &script]).env("HOME", folder.path(""))).output().unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    assert!(output.status.success() && !text.contains("error:"), "{line}: {text}");
    text
}

/// The language and the text of each block of code.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
}

fn pages() -> Vec<(String, String)> {
    let docs = fs::read_dir(project("docs"))
        .unwrap()
        .map(|entry| format!("docs/{}", entry.unwrap().file_name().to_str().unwrap()));
    let names = docs.filter(|name| name.ends_with(".md")).chain(["README.md".to_owned()]);
    names.map(|name| (fs::read_to_string(project(&name)).unwrap(), name)).map(|(page, name)| (name, page)).collect()
}

/// A page's blocks run in their order, in one folder. `python/tests` runs those in Python.
#[test]
fn each_block_does_what_it_shows_or_says_that_it_is_not_run() {
    let mut commands = 0;
    for (name, page) in pages() {
        let folder = beside_grammars();
        for (language, block) in blocks(&page).filter(|(_, block)| !block.starts_with(NOT_RUN)) {
            match language {
                "console" => {
                    for entry in block[2..].split("\n$ ") {
                        let (line, expected) = entry.split_once('\n').unwrap_or((entry, ""));
                        assert_eq!(shell(&folder, line).trim_end(), expected.trim_end(), "{name}: {line}");
                        commands += 1;
                    }
                }
                "sh" => _ = shell(&folder, &format!("set -e\n{block}")),
                "rust" => assert_eq!(name, "README.md", "only its Rust is run, as a test of the crate's documentation"),
                "python" | "pycon" | "text" | "json" | "yaml" => {}
                _ => panic!("{name} has a block in {language:?}, which no test knows"),
            }
        }
    }
    assert!(commands > 20);
}

#[test]
fn the_picture_is_that_of_its_grammar() {
    let folder = beside_grammars();
    let (drawing, picture) = (
        shell(&folder, "lcfst compile -q grammars/cafe.jsgf --to dot -o -"),
        fs::read_to_string(project("docs/cafe.svg")).unwrap(),
    );
    assert_eq!(picture.matches("class=\"edge\"").count(), drawing.matches(" -> ").count());
}

#[test]
fn each_commands_help_has_examples_that_work() {
    let folder = beside_grammars();
    for command in [
        "",
        "compile",
        "apply",
        "decode",
        "filter",
        "next",
        "parse",
        "transform",
        "info",
        "generate",
        "completions",
        "man",
    ] {
        let help = folder.run(&format!("{command} --help")).done();
        let examples = help.split_once("\nExamples:\n").unwrap().1.lines().take_while(|line| !line.is_empty());
        assert!(examples.clone().count() > 1, "{command}");
        examples.for_each(|line| _ = shell(&folder, line));
    }
    let text = |name| String::from_utf8(folder.read(name)).unwrap();
    assert!(text("lcfst.bash").contains("--ignore-case") && text("_lcfst").starts_with("#compdef lcfst"));
    assert!(text("lcfst.1").contains(".TH lcfst 1") && text("lcfst-compile.1").contains(r"\-\-depth"));
}

#[test]
fn each_link_leads_to_a_file_and_a_heading() {
    for (name, page) in pages() {
        let targets = page.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
        for target in targets.filter(|target| !target.contains("://") && !target.contains(' ')) {
            let (file, heading) = target.split_once('#').unwrap_or((target, ""));
            let own = Path::new(&project(&name)).to_owned();
            let path = if file.is_empty() { own } else { own.with_file_name(file) };
            assert!(path.exists(), "{name}: {target}");
            let slug = |line: &str| {
                line.trim_start_matches(['#', ' ']).to_lowercase().replace(['.', '\'', '`', ','], "").replace(' ', "-")
            };
            let has_heading =
                || fs::read_to_string(&path).unwrap().lines().any(|it| it.starts_with('#') && slug(it) == heading);
            assert!(heading.is_empty() || has_heading(), "{name}: {target}");
        }
    }
}

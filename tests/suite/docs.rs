//! The commands that the documentation and `--help` show, run by a shell beside a copy of `grammars/`.
#![cfg(unix)]

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::support::command::{Folder, project};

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
    let output = folder.with_lcfst(Command::new("sh").args(["-c", &script])).output().unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    assert!(output.status.success() && !text.contains("error:"), "{line}: {text}");
    text
}

fn blocks<'p>(page: &'p str, language: &'p str) -> impl Iterator<Item = &'p str> {
    page.split("```").skip(1).step_by(2).filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

fn pages() -> Vec<(String, String)> {
    let docs = fs::read_dir(project("docs"))
        .unwrap()
        .map(|entry| format!("docs/{}", entry.unwrap().file_name().to_str().unwrap()));
    let names = docs.filter(|name| name.ends_with(".md")).chain(["README.md".to_owned()]);
    names.map(|name| (fs::read_to_string(project(&name)).unwrap(), name)).map(|(page, name)| (name, page)).collect()
}

#[test]
fn each_transcript_is_what_the_commands_print() {
    let mut commands = 0;
    for (name, page) in pages() {
        let folder = beside_grammars();
        for entry in blocks(&page, "console").flat_map(|block| block[2..].split("\n$ ")) {
            let (line, expected) = entry.split_once('\n').unwrap_or((entry, ""));
            assert_eq!(shell(&folder, line).trim_end(), expected.trim_end(), "{name}: {line}");
            commands += 1;
        }
    }
    assert!(commands > 20);
}

#[test]
fn the_readmes_commands_work_and_draw_its_picture() {
    let (folder, readme) = (beside_grammars(), fs::read_to_string(project("README.md")).unwrap());
    let lines = Vec::from_iter(blocks(&readme, "sh").flat_map(str::lines));
    assert!(lines.len() > 10);
    lines.into_iter().for_each(|line| _ = shell(&folder, line));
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

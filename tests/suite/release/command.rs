//! The command's standard output and exit status, against transcripts of the release.
//!
//! In a transcript `$` starts a command, and `< FILE` ends one that reads standard input. Its output follows, and
//! then `? STATUS` unless that is 0. `$ cat FILE` shows a file that was written.

use std::fs;

use serde_json::Value;

use crate::support::command::{Folder, project};
use crate::support::outside;

pub const INPUTS: &str = "tests/suite/release/inputs";

/// A folder with a copy of each file in this one of the repository.
pub fn copy_of(source: &str) -> Folder {
    let folder = Folder::new();
    for entry in fs::read_dir(project(source)).unwrap().map(Result::unwrap) {
        fs::copy(entry.path(), folder.path(entry.file_name().to_str().unwrap())).unwrap();
    }
    folder
}

/// The status and the output of a command line, in which double quotes keep an argument together.
pub fn run(folder: &Folder, line: &str) -> (Option<i32>, String) {
    let (line, input) = line.split_once(" < ").map_or((line, Vec::new()), |(line, name)| (line, folder.read(name)));
    let mut command = folder.command("");
    for (at, part) in line.split('"').enumerate() {
        if at % 2 == 0 {
            command.args(part.split_whitespace())
        } else {
            command.arg(part)
        };
    }
    let output = outside::feed(&mut command, &input).unwrap();
    // The harness shows this if the test fails.
    eprint!("$ {line}\n{}", String::from_utf8_lossy(&output.stderr));
    (output.status.code(), String::from_utf8_lossy(&output.stdout).into_owned())
}

/// Objects may gain keys, and a float may differ in its last digits.
fn extends(new: &Value, old: &Value) -> bool {
    match (new, old) {
        (Value::Object(new), Value::Object(old)) => {
            old.iter().all(|(key, old)| new.get(key).is_some_and(|new| extends(new, old)))
        }
        (Value::Array(new), Value::Array(old)) => {
            new.len() == old.len() && new.iter().zip(old).all(|(new, old)| extends(new, old))
        }
        (Value::Number(new), Value::Number(old)) if old.is_f64() => {
            let [new, old] = [new, old].map(|it| it.as_f64().unwrap());
            (new - old).abs() <= 1e-9 * old.abs().max(1.0)
        }
        _ => new == old,
    }
}

fn keeps(command: &str, new: &str, old: &str) -> bool {
    if command.contains("--json") {
        let values = |text: &str| text.lines().map(serde_json::from_str::<Value>).collect::<Result<Value, _>>();
        values(new).is_ok_and(|new| extends(&new, &values(old).unwrap()))
    } else if command.starts_with("info") && !old.is_empty() {
        // A report may gain lines, as its JSON may gain keys.
        let mut lines = new.lines();
        old.lines().all(|old| lines.any(|new| new == old))
    } else {
        new == old
    }
}

/// Runs the commands of a transcript in a copy of a folder, and lists all that differ.
fn replay(transcript: &str, source: &str) {
    let folder = copy_of(source);
    let transcript: String = transcript.lines().map(|line| format!("\n{line}")).collect();
    let (entries, mut changes): (Vec<_>, _) = (transcript.split("\n$ ").skip(1).collect(), String::new());
    assert!(!entries.is_empty());
    for entry in entries {
        let (entry, status) = entry.rsplit_once("\n? ").map_or((entry, 0), |(rest, it)| (rest, it.parse().unwrap()));
        let entry = format!("{entry}\n");
        let (command, old) = entry.split_once('\n').unwrap();
        let (new_status, new) = match command.strip_prefix("cat ") {
            Some(name) => (Some(0), String::from_utf8(folder.read(name)).unwrap()),
            None => run(&folder, command),
        };
        if new_status != Some(status) || !keeps(command, &new, old) {
            changes += &format!("\n$ {command}\nwas, with status {status}:\n{old}is, with {new_status:?}:\n{new}");
        }
    }
    assert!(changes.is_empty(), "{changes}");
}

#[test]
fn apply_prints_what_it_did() {
    replay(include_str!("transcripts/apply.txt"), INPUTS);
}

#[test]
fn filter_prints_what_it_did() {
    replay(include_str!("transcripts/filter.txt"), INPUTS);
}

#[test]
fn parse_prints_what_it_did() {
    replay(include_str!("transcripts/parse.txt"), INPUTS);
}

#[test]
fn info_prints_what_it_did() {
    replay(include_str!("transcripts/info.txt"), INPUTS);
}

#[test]
fn generate_prints_what_it_did() {
    replay(include_str!("transcripts/generate.txt"), INPUTS);
}

#[test]
fn transform_prints_what_it_did() {
    replay(include_str!("transcripts/transform.txt"), INPUTS);
}

#[test]
fn compile_prints_what_it_did() {
    replay(include_str!("transcripts/compile.txt"), INPUTS);
}

#[test]
fn its_lcf_files_give_the_answers_that_they_gave() {
    replay(&fs::read_to_string(project("fixtures/lcf-v1/answers.txt")).unwrap(), "fixtures/lcf-v1");
}

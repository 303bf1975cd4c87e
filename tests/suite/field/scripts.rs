//! The cases of `fixtures/field-cases.toml`, each a shell script.
#![cfg(unix)]

use std::collections::BTreeMap;
use std::process::Command;

use serde::Deserialize;

use crate::support::command::{Folder, project};
use crate::support::outside::{self, has_nltk, has_program};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Case {
    name: String,
    files: BTreeMap<String, String>,
    run: String,
}

fn has_tools(script: &str) -> bool {
    let programs = ["fstcompile", "fstconvert", "fstmap", "fstprint", "farcreate", "iconv", "python3"];
    has_program("bash")
        && programs.into_iter().filter(|program| script.contains(program)).all(has_program)
        && (!script.contains("import nltk") || has_nltk())
        && (!script.contains("pocketsphinx") || outside::pocketsphinx("model").is_some())
}

#[test]
fn each_script_ends_well() {
    let text = std::fs::read_to_string(project("fixtures/field-cases.toml")).unwrap();
    let cases: BTreeMap<String, Vec<Case>> = toml::from_str(&text).unwrap();
    assert_eq!(cases["case"].len(), 56);
    for Case { name, files, run } in cases["case"].iter().filter(|case| has_tools(&case.run)) {
        let folder = Folder::new();
        files.iter().for_each(|(file, text)| folder.write(file, text));
        let mut shell = Command::new("bash");
        let output = folder.with_lcfst(shell.args(["-xe", "-o", "pipefail", "-c", run])).output().unwrap();
        let said = std::fs::read_to_string(folder.path("err")).unwrap_or_default();
        assert!(output.status.success(), "{name}\n{}{said}", String::from_utf8_lossy(&output.stderr));
    }
}

//! The cases of `fixtures/cases.toml`, through every kind of machine.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::support::command::{Folder, project};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Case {
    name: String,
    file: String,
    grammar: String,
    #[serde(default)]
    accept: Vec<String>,
    #[serde(default)]
    reject: Vec<String>,
    #[serde(default)]
    probability: BTreeMap<String, f64>,
}

#[test]
fn grammars_that_other_tools_get_wrong() {
    let text = std::fs::read_to_string(project("fixtures/cases.toml")).unwrap();
    let cases: BTreeMap<String, Vec<Case>> = toml::from_str(&text).unwrap();
    for Case { name, file, grammar, accept, reject, probability } in &cases["case"] {
        let folder = Folder::new();
        folder.write(file, grammar);
        folder.run(&format!("compile {file} -o m.lcf")).done();
        folder.run(&format!("compile {file} -o m.fst")).done();
        for machine in [file, "m.lcf", "m.fst"] {
            assert_eq!(folder.verdicts(machine, accept), vec![true; accept.len()], "{name}: {machine}");
            assert_eq!(folder.verdicts(machine, reject), vec![false; reject.len()], "{name}: {machine}");
            for (sentence, expected) in probability {
                let answer = &folder.feed(&format!("apply {machine} --json"), sentence).json()[0];
                let ratio = (-answer["cost"].as_f64().unwrap()).exp() / expected;
                assert!((ratio - 1.0).abs() < 2e-6, "{name}: {machine}: {answer}");
            }
        }
    }
}

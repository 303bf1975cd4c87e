//! Our reader, writer and machines beside NLTK.

use lcfst::formats::nltk;
use lcfst::grammar::{Grammar, Symbol};
use serde_json::{Value, json};

use crate::support::command::{Folder, project};
use crate::support::outside::{self, corpus};

fn read(path: &str) -> Grammar {
    nltk::read(&std::fs::read(path).unwrap(), path).unwrap().grammar
}

fn our_rules(grammar: &Grammar) -> Value {
    let rules = grammar.rules().map(|rule| {
        let rhs: Vec<_> = rule.rhs.iter().map(|&it| (matches!(it, Symbol::Word(_)), grammar.name(it))).collect();
        json!([grammar.name(rule.lhs), rhs, rule.weight.0])
    });
    json!([grammar.name(grammar.start()), rules.collect::<Vec<_>>()])
}

fn nltk_rules(path: &str) -> Option<Value> {
    Some(serde_json::from_str(&outside::nltk(&["rules", path], "")?).unwrap())
}

/// NLTK reads the file as we do, and reads the same from what we write.
fn same_rules(path: &str) -> Option<()> {
    let grammar = read(path);
    assert!(our_rules(&grammar) == nltk_rules(path)?, "{path}");
    let (folder, name) = (Folder::new(), if grammar.is_weighted() { "g.pcfg" } else { "g.cfg" });
    nltk::write(&grammar, std::fs::File::create(folder.path(name)).unwrap()).unwrap();
    assert!(our_rules(&grammar) == nltk_rules(folder.path(name).to_str().unwrap())?, "{path}, rewritten");
    Some(())
}

/// The samples, random sentences, and each of those after one edit.
fn sentences(folder: &Folder, samples: &str) -> String {
    let drawn = folder.run("generate g.cfg -n 60 --seed 3 --min-words 1 --max-words 10").done();
    let vocabulary: Vec<&str> = drawn.split_whitespace().collect();
    let mut random = fastrand::Rng::with_seed(3);
    let edited = drawn.lines().map(|line| {
        let mut words: Vec<&str> = line.split(' ').collect();
        let (at, word) = (random.usize(..words.len()), vocabulary[random.usize(..vocabulary.len())]);
        match random.u8(..3) {
            0 if words.len() > 1 => _ = words.remove(at),
            1 => words[at] = word,
            _ => words.insert(at, word),
        }
        words.join(" ") + "\n"
    });
    [samples, &drawn, &edited.collect::<String>()].concat()
}

/// The machine gives each sentence the weight of NLTK's best parse.
fn same_weights(path: &str, samples: &str) -> Option<Vec<f64>> {
    let folder = Folder::with_copy(path);
    let input = sentences(&folder, samples);
    let expected: Vec<f64> = outside::nltk(&["judge", path], &input)?.lines().map(|it| it.parse().unwrap()).collect();
    let answers = folder.feed("apply g.cfg --json --depth 12", &input).json();
    assert_eq!(answers.len(), expected.len());
    for (answer, expected) in answers.iter().zip(&expected) {
        let weight = answer["cost"].as_f64().map_or(0.0, |cost| (-cost).exp());
        assert!((weight - expected).abs() <= 1e-9 * expected, "{path}: NLTK gives {expected}, and we give {answer}");
    }
    Some(expected)
}

#[test]
fn our_grammars_mean_to_nltk_what_they_mean_to_us() {
    for name in ["home.cfg", "dates.cfg", "arithmetic.pcfg", "english.cfg"] {
        let path = project(&format!("grammars/{name}"));
        let samples = std::fs::read_to_string(std::path::Path::new(&path).with_extension("txt")).unwrap();
        let Some(weights) = same_rules(&path).and_then(|()| same_weights(&path, &samples)) else {
            return;
        };
        let grammatical: Vec<bool> = weights[..8].iter().map(|&weight| weight > 0.0).collect();
        assert_eq!(grammatical, [true, true, true, true, true, false, false, false], "{name}");
        assert_eq!(Folder::with_copy(&path).verdicts("g.cfg --strict", samples.lines()), grammatical, "{name}");
    }
}

#[test]
fn nltks_own_grammars_mean_the_same() {
    for name in ["toy.cfg", "spanish1.cfg", "spanish2.cfg", "spanish1.pcfg", "spanish2.pcfg"] {
        let Some(path) = corpus(&format!("nltk/small/{name}")) else { return };
        same_rules(&path);
        same_weights(&path, "");
    }
}

#[test]
fn the_large_grammars_are_read_as_nltk_reads_them() {
    for name in ["atis.cfg", "commandtalk.cfg"] {
        corpus(&format!("nltk/large/{name}")).and_then(|path| same_rules(&path));
    }
}

#[test]
fn nltk_reads_a_transformed_grammar() {
    let (folder, limits) = (Folder::new(), lcfst::Limits::default());
    let grammar = read(&project("grammars/home.cfg"));
    let binary = lcfst::transform::binarize(&grammar, Default::default(), &limits).unwrap().grammar;
    let transformed = lcfst::transform::lc2(&binary, &limits).unwrap().grammar;
    nltk::write(&transformed, std::fs::File::create(folder.path("g.cfg")).unwrap()).unwrap();
    let sentences = "turn on the kitchen lights\nturn the kitchen\n";
    if let Some(answers) = outside::nltk(&["judge", folder.path("g.cfg").to_str().unwrap()], sentences) {
        assert_eq!(answers, "1\n0\n");
    }
}

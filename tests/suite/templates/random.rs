//! Random templates, against writing out all their sentences and against hassil.

use std::collections::BTreeSet;

use lcfst::pipeline::{MachineFormat, MachineKind, Source};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::file_of;
use crate::support::command::Folder;
use crate::support::intents::disagreements;
use crate::support::outside::hassil;
use crate::support::properties::config;

const LISTS: &str = r#"
skip_words: [please, b a]
expansion_rules: {r: "(a|b c)[s]"}
lists:
  name: {values: [ab, {in: "c[ a]", out: 1}]}
  n: {range: {from: 1, to: 2}}
  w: {wildcard: true}
"#;

/// A template, and each text that it stands for.
#[derive(Clone, Debug)]
struct Written(String, BTreeSet<String>);

fn leaf(template: &str, texts: &[&str]) -> Written {
    Written(template.to_owned(), texts.iter().map(|&it| it.to_owned()).collect())
}

fn product(first: &BTreeSet<String>, between: &str, second: &BTreeSet<String>) -> BTreeSet<String> {
    first.iter().flat_map(|first| second.iter().map(move |second| [first, between, second].concat())).collect()
}

fn template(leaves: Vec<Written>) -> impl Strategy<Value = Written> {
    prop::sample::select(leaves).prop_recursive(3, 8, 2, |part| {
        (part.clone(), part, 0..6).prop_map(|(Written(one, ones), Written(other, others), kind)| match kind {
            0 | 1 => Written(format!("{one} {other}"), product(&ones, " ", &others)),
            2 => Written(format!("{one}[s]"), &ones | &product(&ones, "", &["s".to_owned()].into())),
            3 => Written(format!("({one}|{other})"), &ones | &others),
            4 => Written(format!("[{one}] {other}"), &others | &product(&ones, " ", &others)),
            _ => {
                let both = &product(&ones, " ", &others) | &product(&others, " ", &ones);
                Written(format!("({one};{other})"), both.iter().map(|it| format!(" {it} ")).collect())
            }
        })
    })
}

fn finite_leaves() -> Vec<Written> {
    vec![
        leaf("a", &["a"]),
        leaf("B", &["b"]),
        leaf("[un]c", &["c", "unc"]),
        leaf("<r>", &["a", "as", "b c", "b cs"]),
        leaf("{name}", &["ab", "c", "c a"]),
        leaf("x{name:other}", &["xab", "xc", "xc a"]),
        leaf("{n}", &["one", "two"]),
    ]
}

fn all_sentences(source: &Source) -> BTreeSet<String> {
    source.all_sentences(..).unwrap().map(Result::unwrap).collect()
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn a_decoder_gets_just_the_sentences_that_are_written_out(Written(template, texts) in template(finite_leaves())) {
        let source = Source::from_text(file_of(&[&template], LISTS)).unwrap();
        let expected = BTreeSet::from_iter(texts.iter().map(|it| Vec::from_iter(it.split_whitespace()).join(" ")));
        let fst = source.compile(MachineKind::Recognizer, MachineFormat::Fst).unwrap();
        prop_assert_eq!(&all_sentences(&Source::from_text(fst.bytes()).unwrap()), &expected);
        let filter = source.filter().unwrap();
        prop_assert_eq!(expected.iter().find(|it| !filter.accepts(it).unwrap()), None);
    }
}

/// Two wildcards never meet, since hassil lets one path spoil another there. One file has many templates, each with a first word of its own, so that Python starts only once.
#[test]
fn random_templates_with_wildcards_are_ranked_as_hassil_ranks_them() {
    let more =
        ["{w} by", "{w:name}-z", "{w} {n}", "{w} {name}", "l'", "a-b", "{n}[%]"].map(|template| leaf(template, &[]));
    let (templates, mut runner) = (template([finite_leaves(), more.into()].concat()), TestRunner::new(config(0)));
    let mut file = "language: en\nintents:\n".to_owned();
    for number in 0..300 {
        let sentence = format!("k{} {}", number / 3, templates.new_tree(&mut runner).unwrap().current().0);
        file += &format!("  I{number}: {{data: [{{sentences: [{sentence:?}]}}]}}\n");
    }
    let folder = Folder::new();
    folder.write("t.yaml", file + LISTS);
    let path = folder.path("t.yaml");
    let Some(cases) = hassil(&["sample", path.to_str().unwrap(), "1", "3000", "0.5"], "") else { return };
    assert_eq!(disagreements(&Source::open(&path).unwrap(), &cases), [""; 0]);
}

//! Slots, and long lists of phrases.

use lcfst::approx::{Bound, Machine};
use lcfst::transform::Binarization;
use proptest::prelude::*;

use super::abnf;
use crate::reference::toy::{Sym, Toy, ToyRule, branching_grammar};
use crate::support::command::Folder;
use crate::support::encodings::savings;
use crate::support::outside::corpus;
use crate::support::properties::{ROUNDING, config, lazy_language, options};

#[test]
fn a_slot_fills_a_rule_that_is_missing_or_replaces_one() {
    let folder = Folder::with_jsgf("public <s> = call <who>;");
    folder.write("void.jsgf", "public <s> = call <who>; <who> = nobody;");
    folder.write("g.cfg", "S -> 'call' who");
    folder.write("g.gram", abnf("public $s = call $<builtin:who?n=1>;"));
    folder.write("list", "the  office\n\nhome\nhome\n");
    for args in
        ["g.jsgf --slot who", "void.jsgf --slot <who>", "g.cfg --strict --slot who", "g.gram --slot builtin:who?n=1"]
    {
        folder.weighs(
            &format!("{args}=list"),
            &[("call the office", 1.0), ("call home", 1.0), ("call", 0.0), ("call nobody", 0.0)],
        );
    }
    folder
        .run("info void.jsgf --slot woh=list")
        .says(2, "--slot names woh, which the grammar does not have; the nearest name is who");
    folder.run("info g.jsgf --slot who=gone").says(2, "error: gone: ");
    folder.run("compile g.jsgf --slot who=list -o list --to fst").says(2, "would lose a file");
}

#[test]
fn a_list_has_weights_after_a_tab_or_in_slashes() {
    let folder = Folder::with_jsgf("public <s> = call <who> [now];");
    for (way, bytes) in savings("the café\t3\n/2/ room 101\nhome\nnever\t0\n") {
        folder.write("one", bytes);
        folder.write("two", "home\t2\n");
        let expected = [
            ("call the café", 3.0 / 16.0),
            ("call room 101", 2.0 / 16.0),
            ("call home", 3.0 / 16.0),
            ("call never", 0.0),
        ];
        println!("{way}");
        folder.weighs("g.jsgf --slot who=one --slot who=two", &expected);
    }
    folder.write("one", "home\n3\tthe office\n");
    folder.run("info g.jsgf --slot who=one").says(2, "one:2:3: after a tab comes the phrase's weight");
    folder.write("one", "\n");
    folder.run("info g.jsgf --slot who=one").says(2, "one:1:1: the list is empty").says(2, "s needs who");
}

#[test]
fn a_list_without_weights_is_even_in_a_grammar_with_them() {
    let folder = Folder::with_grammar("S -> 'call' Who [0.5]");
    folder.write("list", "home\nwork\n");
    folder.weighs("g.cfg --slot Who=list", &[("call home", 0.25)]);
}

#[test]
fn commandtalk_takes_its_dynamic_lists() {
    let Some(path) = corpus("nltk/large/commandtalk.cfg") else { return };
    let folder = Folder::with_copy(&path);
    folder.write("points", "old quarry\n");
    let filled = "g.cfg -q --slot DYNAMIC_POINT_ID=points";
    let drawn = folder.run(&format!("generate {filled} -n 20000 --seed 1")).done();
    let sentences: Vec<_> = drawn.lines().filter(|line| line.contains("old quarry")).collect();
    assert!(!sentences.is_empty());
    assert!(folder.verdicts(filled, &sentences).iter().all(|&accepted| accepted));
    assert!(folder.verdicts("g.cfg", &sentences).iter().all(|&accepted| !accepted));
}

proptest! {
    #![proptest_config(config(150))]

    /// Long lists take their own way through the compiler. Many faint copies of a rule make one.
    #[test]
    fn a_long_list_compiles_like_a_short_one(toy in branching_grammar(), options in options()) {
        prop_assume!(matches!(options.bound, Bound::Automatic | Bound::Depth(_) | Bound::Repeats(_)));
        prop_assume!(matches!(options.binarization, Some(Binarization::Left | Binarization::Mixed)));
        let copies = |rule: &ToyRule| {
            let is_phrase = rule.rhs.iter().all(|symbol| matches!(symbol, Sym::Word(_)));
            vec![ToyRule { weight: 1e-14, ..rule.clone() }; if is_phrase { 300 } else { 0 }]
        };
        let long = Toy { rules: toy.rules.iter().cloned().chain(toy.rules.iter().flat_map(copies)).collect(), ..toy };
        let [short, long] = [&toy, &long].map(|toy| lazy_language(&Machine::compile(&toy.grammar(), &options).unwrap(), 5));
        long.assert_same(&short, ROUNDING, "with a list");
    }
}

#[test]
fn a_slot_fills_every_use_of_an_imported_rule() {
    let folder = Folder::with_jsgf("import <lib.*>; public <s> = <pair> | just <n> | dial <lib.n>;");
    folder.write("lib.gram", "#JSGF V1.0; grammar lib; public <n> = one; public <pair> = <n> and <n>;");
    folder.write("list", "x\n");
    for name in ["n", "lib.n"] {
        let verdicts =
            folder.verdicts(&format!("g.jsgf --slot {name}=list"), ["x and x", "just x", "dial x", "one and one"]);
        assert_eq!(verdicts, [true, true, true, false]);
    }
}

#[test]
fn a_list_for_a_dtmf_grammar_has_keys() {
    let folder = Folder::new();
    folder.write("g.gram", abnf("mode dtmf; public $s = $n pound;"));
    folder.write("list", "123\nstar 4\n");
    assert_eq!(folder.verdicts("g.gram --slot n=list", ["1 2 3 #", "* 4 #"]), [true, true]);
    folder.write("list", "1\nhello\n/2/ 1\t3\n");
    folder
        .run("info g.gram --slot n=list")
        .says(2, "list:2:1: 'hello' is no DTMF key")
        .says(2, "list:3:1: this phrase has two");
}

#[test]
fn a_list_from_memory_is_one_from_a_file_without_its_syntax() {
    use lcfst::pipeline::{Config, ListValue, MachineFormat, MachineKind};

    let folder = Folder::with_jsgf("public <s> = call <name>;");
    folder.write("names.txt", "Kim\t3\n\nSandy Lee\nKim\n");
    let open = |config: Config| config.open(folder.path("g.jsgf"));
    let with_list = |values: &[ListValue]| open(Config::default().list("name", values.to_vec()));
    let [from_memory, from_file] = [
        with_list(&[ListValue::new("Kim").weight(3.0), "".into(), "Sandy Lee".into(), "Kim".into()]),
        open(Config::default().slot("name", folder.path("names.txt"))),
    ]
    .map(|source| source.unwrap().compile(MachineKind::Recognizer, MachineFormat::Lcf).unwrap());
    assert_eq!(from_memory.bytes(), from_file.bytes());

    let plain = with_list(&["/2/ Kim\t3".into()]).unwrap().recognizer().unwrap();
    assert!(plain.accepts("call /2/ Kim 3").unwrap());
    let kim = || ListValue::new("Kim");
    for bad in [kim().weight(-1.0), kim().weight(f64::NAN), kim().out(1), kim().context("area", "hall")] {
        assert_eq!(with_list(&[bad]).unwrap_err().kind(), lcfst::ErrorKind::Setting);
    }
}

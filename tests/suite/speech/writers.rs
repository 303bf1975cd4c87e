//! Writing JSGF and SRGS, and `lcfst transform`.

use lcfst::Limits;
use lcfst::approx::{Bound, Machine, Options};
use lcfst::formats::{Header, ReadOptions, parse_grammar};
use lcfst::transform::{expose_left_recursion, keeping_tags, remove_left_recursion};
use proptest::prelude::*;
use proptest::sample::select;

use super::{FORMATS, abnf, xml};
use crate::reference::language::Language;
use crate::reference::tagged::{best_with_tags, tagged_grammar};
use crate::reference::toy::{Toy, any_grammar};
use crate::reference::{BEST, SUM};
use crate::support::command::Folder;
use crate::support::properties::{ROUNDING, config};

#[test]
fn a_grammar_without_tags_has_no_left_recursion_behind_them() {
    let grammar = lcfst::formats::nltk::parse("S -> E S 'a' | 'b'\nE ->").unwrap();
    let (exposed, moved) = expose_left_recursion(&grammar, &Limits::default()).unwrap();
    assert!(moved.is_empty());
    Language::of(&Toy::of(&exposed), SUM, 4).assert_same(&Language::of(&Toy::of(&grammar), SUM, 4), 0.0, "exposed");
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn a_written_grammar_has_no_left_recursion_and_the_same_ratios(toy in any_grammar(), format in select(&FORMATS[..])) {
        let (limits, mut text) = (Limits::default(), Vec::new());
        let result = remove_left_recursion(&toy.grammar(), &limits).unwrap().grammar;
        let expected = Language::of(&toy, SUM, 5);
        Language::of(&Toy::of(&result), SUM, 5).assert_same(&expected, ROUNDING, "transformed");
        format.write(&result, &Header::default(), &limits, &mut text).unwrap();
        let file = parse_grammar(&text, "g", &ReadOptions::default()).unwrap();
        prop_assert!(file.format == format && file.warnings.is_empty() && file.grammar.recursion().left.is_empty());
        let mut language = Language::of(&Toy::of(&file.grammar), SUM, 5);
        let total = |language: &Language| language.0.iter().flatten().sum::<f64>().max(1e-300);
        let scale = total(&expected) / total(&language);
        language.0.iter_mut().flatten().for_each(|weight| *weight *= scale);
        language.assert_same(&expected, 10.0 * ROUNDING, "written");
    }

    #[test]
    fn left_recursion_behind_tags_is_removed_too(tagged in tagged_grammar()) {
        let limits = Limits::default();
        let (exposed, moved) = expose_left_recursion(&tagged.grammar, &limits).unwrap();
        let result = keeping_tags(&exposed, |it| remove_left_recursion(it, &limits)).unwrap();
        prop_assert!(result.recursion().left.is_empty());
        Language::of(&Toy::of(&result), SUM, 4).assert_same(&Language::of(&tagged.toy, SUM, 4), ROUNDING, "weights");
        let machine = Machine::compile(&result, &Options::default().bound(Bound::Superset)).unwrap();
        let mut matcher = machine.matcher(&limits);
        let derivable = Language::from_fn(3, |sentence| {
            matcher.tags(sentence).unwrap().map_or(0.0, |tags| best_with_tags(&tagged.grammar, sentence, &tags, moved.is_empty()))
        });
        derivable.strings().assert_same(&Language::of(&tagged.toy, BEST, 3).strings(), 0.0, "tags");
    }
}

#[test]
fn odd_words_names_and_tags_survive_each_format() {
    let folder = Folder::new();
    let rules = "<rule id='s' scope='public'><tag>a}b\\ &lt;&amp;</tag> &lt;eps> #0 R&amp;D it's a\\b // * $x \
                 <ruleref uri='#a.b'/><ruleref uri='#a-b'/><ruleref special='GARBAGE'/></rule>\
                 <rule id='a.b'>é <tag/></rule><rule id='a-b'>public</rule>";
    folder.write("g.grxml", xml(rules));
    for out in ["o.jsgf", "o.gram", "o.grxml"] {
        folder.run(&format!("transform g.grxml -o {out}")).done();
        let tags = folder.tags(&format!("{out} --strict"), "<eps> #0 R&D it's a\\b // * $x é public and more");
        assert_eq!(tags, ["a}b\\ <&", ""], "{out}");
    }
    assert!(folder.read("o.gram").starts_with(b"#ABNF"));
    folder.write("g.cfg", "NULL -> '5\"'");
    folder.run("transform g.cfg --to abnf").says(2, "the word \"5\\\"\" cannot be written in ABNF");
    for out in ["o.jsgf", "o.grxml"] {
        folder.run(&format!("transform g.cfg -o {out}")).done();
        assert_eq!(folder.verdicts(&format!("{out} --strict"), ["5\""]), [true]);
    }
}

#[test]
fn declarations_carry_over() {
    let folder = Folder::new();
    folder.write("g.gram", abnf("mode dtmf; tag-format <semantics/1.0>; {var n;}; public $s = star 1 {n = 1};"));
    folder.run("transform g.gram -o o.grxml").done();
    let expected = "#ABNF 1.0 UTF-8;\n\nmode dtmf;\nroot $s;\ntag-format <semantics/1.0>;\n{var n;};\n\npublic $s = \"*\" 1 {n = 1};\n";
    assert_eq!(folder.run("transform o.grxml --to abnf").done(), expected);
    assert_eq!(folder.run("transform g.gram").says(0, "tags, so they are left out").done(), "%start s\ns -> '*' '1'\n");
}

#[test]
fn a_language_that_is_no_code_does_not_spoil_a_written_grammar() {
    let folder = Folder::new();
    folder.write("g.jsgf", "#JSGF V1.0 UTF-8 =; grammar g; public <s> = open;");
    folder.write("g.grxml", xml("<rule id='s' scope='public'>open</rule>").replace("'en'", "'e; n'"));
    for (from, to) in
        [("g.jsgf", "out.abnf"), ("g.jsgf", "out.grxml"), ("g.grxml", "out.abnf"), ("g.grxml", "out.jsgf")]
    {
        folder.run(&format!("transform {from} -o {to}")).done();
        assert_eq!(folder.verdicts(&format!("{to} --strict"), ["open"]), [true], "{from} {to}");
    }
}

#[test]
fn transform_hands_on_a_grammar_without_left_recursion() {
    let folder = Folder::with_jsgf("public <s> = tea {t} | <s> and tea {t} {and};");
    folder.run("transform g.jsgf --steps remove-left-recursion -o o.jsgf").done();
    assert_eq!(folder.run("info o.jsgf --strict --json").json()[0]["left_recursive"], serde_json::json!([]));
    assert_eq!(folder.tags("o.jsgf", "tea and tea"), ["t", "t", "and"]);
    folder.run("transform g.jsgf -o g.jsgf").says(2, "would lose a file");
    let folder = Folder::with_jsgf("public <s> = tea | <NULL> {first} <s> again;");
    folder
        .run("transform g.jsgf --steps remove-left-recursion --to grxml")
        .says(0, "had to move behind a left-recursive call: {first}");
}

#[test]
fn a_grammar_without_weights_gets_none() {
    for rules in ["<s> [please] | go", "([a] [b])* go", "([a] | [b]) <s> c | go"] {
        let folder = Folder::with_jsgf(&format!("public <s> = {rules};"));
        folder.run("transform g.jsgf --steps remove-left-recursion,remove-nullary -o o.jsgf").done();
        let info = &folder.run("info o.jsgf --json").json()[0];
        assert!(info["weighted"] == false && info["left_recursive"] == serde_json::json!([]), "{rules}");
        folder.run("transform g.jsgf -o o.fsg").says(2, "would be a machine");
    }
}

#[test]
fn garbage_keeps_its_costs_through_steps() {
    let folder = Folder::new();
    folder.write("g.gram", abnf("public $s = /1/ a $GARBAGE b | /2/ c;"));
    folder.run("transform g.gram --steps remove-nullary -o o.gram").done();
    for name in ["g.gram", "o.gram"] {
        folder.weighs(name, &[("a x b", 0.5 / 4.0 * 0.5 / 3.0), ("c", 2.0 / 3.0)]);
    }
}

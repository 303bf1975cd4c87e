//! Unspaced text, beside trying every division.

use lcfst::Limits;
use lcfst::grammar::{Grammar, Symbol};
use lcfst::pipeline::{Bound, Config, Details, Parsed, Wanted};
use lcfst::semiring::{Count, Semiring};
use proptest::prelude::*;

use super::{answer, pieces, source};
use crate::reference::toy::{Toy, any_grammar};
use crate::support::command::Folder;
use crate::support::properties::{bound, config};

/// The toy's words in spellings that overlap, so that the longest match is often wrong.
const SPELLINGS: [&str; 3] = ["x", "xé", "éx"];

fn respelt(toy: &Toy, has_garbage: bool) -> Grammar {
    let (old, mut new) = (toy.grammar(), Grammar::new("N0"));
    let words = SPELLINGS.map(|word| new.add_word(word));
    old.nonterminals().for_each(|it| _ = new.add_nonterminal(old.name(it)));
    for rule in old.rules() {
        new.add_rule(
            rule.lhs,
            rule.rhs.iter().map(|&it| it.word().map_or(it, |word| Symbol::from(words[word.index()]))),
            *rule.weight,
        );
    }
    new.set_wildcard(has_garbage.then_some(words[2]));
    new
}

/// All lines of up to five letters, and some with a space.
fn lines() -> impl Iterator<Item = String> {
    let letters = |code: u32| String::from_iter((0..code.ilog2()).map(|at| ['x', 'é'][code as usize >> at & 1]));
    (1..64).map(letters).flat_map(|line| [line.replacen("xé", "x é", 1), line])
}

/// Each way to put spaces between a line's letters.
fn divisions(line: &str) -> Vec<String> {
    let mut divisions = vec![String::new()];
    for (at, letter) in line.char_indices() {
        let gaps: &[&str] = if at == 0 || letter == ' ' || line[..at].ends_with(' ') { &[""] } else { &["", " "] };
        divisions =
            divisions.iter().flat_map(|start| gaps.iter().map(move |gap| format!("{start}{gap}{letter}"))).collect();
    }
    divisions
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn a_machine_takes_a_line_if_it_takes_a_division(toy in any_grammar(), bound in bound(), garbage in 0..4, cache in 0..3) {
        let mut limits = Limits::default();
        limits.cache_bytes = if cache == 0 { 100_000 } else { limits.cache_bytes };
        let (grammar, config) = (respelt(&toy, garbage == 0), Config::default().bound(bound));
        let plain = source(&grammar, &config).recognizer().unwrap();
        let unspaced = source(&grammar, &config.limits(limits).unspaced(true));
        let (recognizer, filter) = (unspaced.recognizer().unwrap(), unspaced.filter().unwrap());
        for line in lines() {
            let all = divisions(&line);
            let costs = Vec::from_iter(all.iter().filter_map(|it| plain.answer(it).unwrap().cost));
            let found = recognizer.answer(&line).unwrap();
            prop_assert_eq!(found.accepted, !costs.is_empty(), "{}", line);
            prop_assert_eq!(recognizer.accepts(&line).unwrap(), found.accepted);
            prop_assert!(bound == Bound::Automatic || filter.accepts(&line).unwrap() == found.accepted);
            prop_assert!(found.cost.is_none_or(|cost| costs.iter().any(|it| (it - cost).abs() < 1e-6)));
            // Less garbage counts before a lower cost, and so does a division that a superset's grammar has.
            let is_cheapest = found.cost.is_none_or(|cost| costs.iter().all(|it| cost < it + 1e-5));
            prop_assert!(is_cheapest || garbage == 0 || matches!(bound, Bound::Superset | Bound::Keep(_)), "{}", line);

            let each = Vec::from_iter(all.iter().map(|it| plain.continuations(it).unwrap()));
            let mut next = Vec::from_iter(each.iter().flat_map(|it| it.next.clone()));
            next.sort();
            next.dedup();
            let continuations = recognizer.continuations(&line).unwrap();
            prop_assert_eq!((continuations.next, continuations.complete), (next, found.accepted), "{}", line);
        }
    }

    #[test]
    fn a_grammar_has_the_trees_of_all_divisions(toy in any_grammar()) {
        let (grammar, config) = (respelt(&toy, false), Config::default().unspaced(true));
        let (plain, unspaced) = (source(&grammar, &Config::default()).parser().unwrap(), source(&grammar, &config));
        let (parser, filter) = (unspaced.parser().unwrap(), unspaced.exact_filter().unwrap());
        let deep = source(&grammar, &config.bound(Bound::Depth(12))).recognizer_with(Details::default()).unwrap();
        for line in lines() {
            let all = divisions(&line);
            let least = all.iter().filter_map(|it| Some(plain.best(it).unwrap()?.cost())).reduce(f64::min);
            let first_of_many = parser.parse(&line, Wanted::Trees(2)).unwrap().trees().first().map(|tree| tree.cost());
            for found in [parser.best(&line).unwrap().map(|tree| tree.cost()), first_of_many, deep.answer(&line).unwrap().cost] {
                prop_assert!(found.is_some() == least.is_some() && found.zip(least).is_none_or(|(a, b)| (a - b).abs() < 1e-5), "{}", line);
            }
            prop_assert_eq!(filter.accepts(&line).unwrap(), least.is_some());
            let count = all.iter().fold(Count::zero(), |sum, it| match plain.parse(it, Wanted::Count).unwrap() {
                Parsed::Count(count) => sum.plus(&count),
                other => panic!("{other:?}"),
            });
            prop_assert_eq!(parser.parse(&line, Wanted::Count).unwrap(), Parsed::Count(count), "{}", line);
        }
    }
}

#[test]
fn offsets_count_the_characters_of_the_line() {
    let folder = Folder::with_jsgf("public <s> = [请] 打开 <d> {device} [吧]; <d> = 客厅 灯 | 客厅灯 光 | 😀;");
    for (line, device) in [("打开客厅灯", "客厅灯"), ("请打开 客厅灯光吧", "客厅灯光"), ("打开😀", "😀")]
    {
        assert_eq!(pieces(&answer(&folder, "g.jsgf --unspaced --spans", line), "spans"), [format!("device={device}")]);
    }
    assert_eq!(
        pieces(&answer(&folder, "g.jsgf --unspaced --typed --capture d", "请，打开「客厅灯」。"), "captures"),
        ["d=客厅灯"]
    );
    assert_eq!(folder.verdicts("g.jsgf --unspaced", ["打 开客厅灯", "打开客厅灯。"]), [false; 2]);
    for (line, failed_at, word, reason) in [
        ("打开厨房灯", 2, Some("厨房灯"), "unknown word"),
        ("打开请", 2, Some("请"), "unexpected word"),
        ("请打开", 3, None, "incomplete"),
    ] {
        let found = answer(&folder, "g.jsgf --unspaced", line);
        assert_eq!(
            (found["failed_at"].as_u64(), found["word"].as_str(), found["reason"].as_str()),
            (Some(failed_at), word, Some(reason))
        );
    }
}

#[test]
fn garbage_takes_as_little_as_it_can() {
    let folder = Folder::new();
    let rules = "$s = /1/ $GARBAGE 播放 $song | /99/ $GARBAGE {other}; $song = $GARBAGE {song} [谢谢 {thanks}];";
    folder.write("g.gram", format!("#ABNF 1.0 UTF-8; language zh; root $s; {rules}"));
    assert_eq!(
        pieces(&answer(&folder, "g.gram --unspaced --spans --weights none", "嗯播放月亮谢谢"), "spans"),
        ["song=月亮", "thanks=谢谢"]
    );
    assert_eq!(
        folder.feed("parse g.gram --unspaced --count --weights none", "嗯嗯播放月亮代表我的心\n").done(),
        "2\t嗯嗯播放月亮代表我的心\n"
    );
}

#[test]
fn garbage_between_many_phrases_leaves_each_its_best_division() {
    let folder = Folder::new();
    let rules = "$s = ($GARBAGE $c)<1-> $GARBAGE; $c = /9/ now here {A} | /1/ nowhere {B};";
    folder.write("g.gram", format!("#ABNF 1.0; language en; root $s; {rules}"));
    for threads in [1, 4] {
        assert_eq!(folder.tags(&format!("g.gram --unspaced -j {threads}"), &"nowherex".repeat(2000)), ["A"; 2000]);
    }
}

#[test]
fn a_subset_takes_the_cheapest_division_within_its_bound() {
    let rules = "S -> 'x' S 'y' [0.9] | 'z' [0.09] | 'xxx' 'zyyy' [0.0001] | 'x' 'x' 'x' 'z' 'yyy' [0.0099]";
    Folder::with_grammar(rules).weighs("g.cfg --depth 1 --unspaced", &[("xxxzyyy", 0.0099)]);
}

#[test]
fn a_dense_grammar_takes_the_cheapest_of_equally_close_readings() {
    let Some(grammar) = crate::support::outside::corpus("treebank/words.pcfg") else { return };
    let folder = Folder::with_copy(&grammar);
    let costs = folder.feed("apply g.cfg --typed --json", "IT said\nit said\nIt said\nitsaid\n").json();
    let [upper, lower, capital] = [0, 1, 2].map(|at| costs[at]["cost"].as_f64().unwrap());
    assert!(upper == lower.min(capital) && lower != capital && costs[3]["accepted"] == false);
    assert_eq!(folder.feed("filter g.cfg --typed --exact", "IT said!\nitsaid\n").done(), "IT said!\n");
    assert!(answer(&folder, "g.cfg --unspaced", "itsaid")["cost"].as_f64().unwrap() <= lower);
}

#[test]
fn no_word_ends_between_a_letter_and_its_accent() {
    let folder = Folder::with_grammar("S -> 'cafe' '<GARBAGE>' | 'thé' 'vert' | 'क' 'ि' | 'ख' '<GARBAGE>'");
    let lines = ["cafe\u{301}", "cafe\u{301}s", "cafex", "the\u{301}vert", "thévert", "कि", "खु", "खख"];
    assert_eq!(folder.verdicts("g.cfg --unspaced", lines), [false, false, true, true, true, true, false, true]);
}

#[test]
fn a_very_long_line_gets_its_answer_or_a_clear_error() {
    let line = "a".repeat(100_000);
    let folder = Folder::with_jsgf("public <s> = (/1/ a {1} | /9/ aa {2} | /1/ aaa {3})+;");
    assert_eq!(pieces(&answer(&folder, "g.jsgf --unspaced --spans", &line), "spans"), ["2=aa"; 50_000]);
    assert_eq!(folder.verdicts("g.jsgf --unspaced", [format!("{line}b")]), [false]);
    assert_eq!(folder.feed("filter g.jsgf --unspaced --typed -c", &line).done(), "1\n");
    assert_eq!(folder.feed("next g.jsgf --unspaced --json", &line).json()[0]["complete"], true);
    folder.feed("parse g.jsgf --unspaced", &line).says(3, "--max-chart-words");
    folder
        .feed("parse g.jsgf --unspaced --count", &line[..100])
        .says(3, "divisions of one line")
        .says(3, "--max-divisions");
    folder.feed("apply g.jsgf --unspaced --cache 1M", &line).says(3, "--cache");
}

#[test]
fn a_very_long_line_of_a_grammar_that_nests_is_refused_at_once_or_passes_in_doubt() {
    let line = "a".repeat(100_000);
    let folder = Folder::with_grammar("S -> S S | 'a' | 'aa'");
    for command in ["filter g.cfg --exact", "parse g.cfg"] {
        folder.feed(&format!("{command} --unspaced"), &line).says(3, "--max-chart-words");
        folder.feed(&format!("{command} --typed"), "A, ".repeat(50_000)).says(3, "--max-chart-words");
    }
    // So large a grammar is not compiled to a superset, and these features cannot be listed.
    let names = String::from_iter((0..20_000).map(|number| format!("| 'x{number}' 'y'")));
    folder.write("large.cfg", format!("S -> S S | 'a' | 'aa' {names}"));
    folder.write("g.fcfg", "S -> S S | D[d=?d]\nD[d=[x=?d]] -> 'aa' D[d=?d]\nD[d=0] -> 'a'");
    for grammar in ["g.cfg", "large.cfg", "g.fcfg"] {
        assert_eq!(folder.feed(&format!("filter {grammar} --unspaced -c"), format!("{line}\nab\n")).done(), "1\n");
    }
}

#[test]
fn a_search_outlasts_the_clearing_of_its_cache() {
    // Few lines share their stacks, and each run of two `a` can be one bracket or two.
    let (folder, mut random) =
        (Folder::with_grammar("S -> 'a' S 'z' | 'aa' S 'z' | 'b' S 'y' | 'x'"), fastrand::Rng::with_seed(1));
    let pairs = [("aab", "yz"), ("aab", "yzz"), ("ab", "yz"), ("b", "y")];
    let lines = Vec::from_iter((0..400).map(|number| {
        let brackets = (0..8).map(|_| pairs[random.usize(..pairs.len())]);
        brackets.fold(["x", "ax"][number % 2].to_owned(), |inner, (open, close)| format!("{open}{inner}{close}"))
    }));
    assert_eq!(folder.verdicts("g.cfg --depth 100 --unspaced --cache 200K", &lines), [true, false].repeat(200));
}

#[test]
fn features_and_bounds_choose_among_divisions() {
    let folder = Folder::new();
    // The likelier division does not agree, and the categories are infinitely many.
    let rules = "S -> N[n=?n] V[n=?n] | D[d=?d]\nD[d=[x=?d]] -> 'd' D[d=?d]\nD[d=0] -> 'd'
        N[n=pl] -> 'ab'\nN[n=sg] -> 'a'\nV[n=sg] -> 'c' | 'bc'";
    folder.write("g.fcfg", rules);
    folder.write("lines", "abc\nabbc\n");
    assert_eq!(folder.run("filter g.fcfg lines --unspaced --exact").done(), "abc\n");
    assert_eq!(folder.run("parse g.fcfg lines --unspaced").done(), "(S (N a) (V bc))\tabc\n\tabbc\n");
    assert_eq!(folder.run("info g.fcfg --corpus lines --unspaced --json").json()[0]["corpus_grammatical"], 1);

    folder.write("g.cfg", "S -> '(' S ')' [0.9] | 'x' [0.09] | '((((' 'x' '))))' [0.01]");
    let parsed = folder.feed("parse g.cfg --unspaced --depth 2", "((((x))))\n").done();
    assert_eq!(parsed, "(S (((( x )))))\t((((x))))\n");
    assert_eq!(folder.verdicts("g.cfg --unspaced --depth 2", ["((((x))))"]), [true]);
}

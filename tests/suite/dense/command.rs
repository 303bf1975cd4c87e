//! The commands on dense grammars.

use lcfst::approx::{Bound, Machine, Options};
use lcfst::formats::nltk;

use super::{dense_grammar, random_words, spell};
use crate::reference::spans::least_cost;
use crate::reference::toy::Toy;
use crate::support::command::Folder;
use crate::support::outside::corpus;

fn folder_of(toy: &Toy) -> Folder {
    let mut text = Vec::new();
    nltk::write(&toy.grammar(), &mut text).unwrap();
    Folder::with_grammar(text)
}

#[test]
fn the_network_is_linear_in_the_grammar() {
    for (categories, rules) in [(8, 2000), (32, 2000), (128, 2000), (128, 8000)] {
        let grammar = dense_grammar(categories, rules, 1).grammar();
        for bound in [Bound::Depth(4), Bound::Repeats(2), Bound::Superset] {
            let arcs = Machine::compile(&grammar, &Options::default().bound(bound)).unwrap().statistics().arcs;
            assert!(arcs < 3 * grammar.size().opedal, "{categories} categories, {rules} rules, {bound:?}: {arcs}");
        }
    }
}

#[test]
fn the_order_the_threads_and_the_cache_change_no_verdict() {
    let (toy, mut random) = (dense_grammar(10, 1000, 5), fastrand::Rng::with_seed(5));
    let mut lines: Vec<_> = (0..120).map(|at| random_words(&mut random, 1 + at % 12)).collect();
    let grammatical = lines.iter().filter(|words| least_cost(&toy, words).is_finite()).count();
    let folder = folder_of(&toy);
    folder.run("compile g.cfg --depth 2 -o m.lcf").done();
    let mut counts = Vec::new();
    for machine in ["g.cfg --depth 1", "m.lcf", "g.cfg --exact", "g.cfg", "g.cfg --superset --keep 1"] {
        let passed = ["", "--cache 16K", "-j 2 --max-line-size 100"].map(|flags| {
            random.shuffle(&mut lines);
            let input: String = lines.iter().map(|words| spell(words) + "\n").collect();
            let mut passed = Vec::from_iter(
                folder.feed(&format!("filter {machine} {flags}"), input).done().lines().map(str::to_owned),
            );
            passed.sort();
            passed
        });
        assert!(passed.iter().all(|it| *it == passed[0]), "{machine}");
        counts.push(passed[0].len());
    }
    assert!(counts.is_sorted() && counts[0] < grammatical && counts[2..4] == [grammatical; 2], "{counts:?}");
    assert!(grammatical < counts[4], "{counts:?}");
}

#[test]
fn a_line_past_a_limit_is_refused_and_the_others_are_answered() {
    let folder = folder_of(&dense_grammar(10, 1000, 6));
    let input = format!("a\n{}\nc a c\n", "a b ".repeat(1100));
    for command in ["filter --exact", "filter --depth 3", "parse", "apply --json"] {
        let run = folder.feed(&format!("{command} g.cfg"), &input).says(3, "input:2: more than 2,000 words");
        assert!(String::from_utf8(run.stdout).unwrap().lines().last().unwrap().contains("c a c"), "{command}");
    }
    // What promises to lose no sentence lets it pass.
    for command in ["filter", "filter --superset"] {
        assert_eq!(folder.feed(&format!("{command} g.cfg -c"), &input).done(), "3\n", "{command}");
    }
    let input = format!("a\n{}\nc a c\n", "a b ".repeat(50));
    for command in ["filter --exact", "filter --depth 3", "parse"] {
        let run = folder
            .feed(&format!("{command} g.cfg --max-edges 10K --cache 100K"), &input)
            .says(3, "input:2: more than 10,000 edges");
        assert!(String::from_utf8(run.stdout).unwrap().lines().last().unwrap().contains("c a c"), "{command}");
    }
}

#[test]
fn info_says_what_it_left_out() {
    let folder = folder_of(&dense_grammar(150, 2000, 7));
    let whole = folder.run("info g.cfg --json").json().remove(0);
    assert!(whole["left_out"].is_null() && whole["depths"][7]["probability"].as_f64().unwrap() > 0.9, "{whole}");
    let part = folder.run("info g.cfg --json --max-rules 100K").json().remove(0);
    assert!(part["left_out"]["depths"].is_string() && part["least_depth"] == whole["least_depth"], "{part}");
    folder.run("compile g.cfg -o m.lcf").done();
    let text = folder.run("info m.lcf --max-rules 100K").done();
    assert!(
        text.contains("left out              shortest lost") && text.contains("left out              explicit"),
        "{text}"
    );
}

/// Each count is that of an exhaustive chart parser, `benches/speed/plain_cky.c`.
#[test]
fn the_treebank_grammars_have_their_sentences_and_the_forests_costs() {
    for (name, grammatical) in [("tags", 366), ("words", 365), ("parent", 365)] {
        let Some(path) = corpus(&format!("treebank/{name}.pcfg")) else { return };
        let text = std::fs::read_to_string(corpus(&format!("treebank/{name}.txt")).unwrap()).unwrap();
        let folder = Folder::with_copy(&path);
        assert_eq!(folder.feed("filter g.cfg -c", &text).done(), format!("{grammatical}\n"));
        let short: String = text.lines().filter(|it| it.split(' ').count() <= 10).map(|it| format!("{it}\n")).collect();
        let stats = [(); 2].map(|()| folder.feed("filter g.cfg --exact --stats", &short).stderr);
        assert_eq!(stats[0], stats[1]);
        let [best, forest, applied] = ["parse", "parse --all 1", "apply --depth 8"]
            .map(|command| folder.feed(&format!("{command} g.cfg --json"), &short).json());
        assert!(best.len() > 20);
        for ((best, forest), applied) in best.iter().zip(&forest).zip(&applied) {
            let costs =
                [&best["cost"], &forest["trees"][0]["cost"], &applied["cost"]].map(|it| it.as_f64().unwrap_or(-1.0));
            assert!((costs[0] - costs[1]).abs() < 1e-9 && (costs[0] - costs[2]).abs() < 1e-5, "{costs:?} {best}");
        }
    }
}

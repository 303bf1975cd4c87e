//! Treebank grammars beside a plain chart parser in C, and the growth with the rules and with the length.

use std::path::Path;
use std::process::Command;

use crate::timing::{LCFST, Result, measure, race, stdout, write_lines};
use crate::treebanks::Treebank;

const PEER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/speed/plain_cky.c");
const DEPTHS: [&str; 6] = ["1", "2", "3", "4", "5", "6"];

pub fn run(corpora: &Path) -> Result<()> {
    stdout(Command::new("cc").args(["-O3", "-march=native", "-o", "plain_cky", PEER, "-lm"]))?;
    let folder = corpora.join("../../treebank");
    let [tags, words, parent] = ["tags", "words", "parent"].map(|name| Treebank::read(&folder, name));
    let (tags, words, parent) = (tags?, words?, parent?);
    for treebank in [&tags, &words, &parent] {
        for (kind, lines) in [("sentences", treebank.sentences.clone()), ("shuffles", treebank.shuffled())] {
            let seconds = beside_peer(treebank, kind, &lines)?;
            let commands = DEPTHS.map(|depth| lcfst(&["filter", "--depth", depth]));
            let times = commands.iter().map(|command| Ok(format!(" {:.1}", measure(command)?.seconds / seconds)));
            println!("    filter --depth 1 to 6, times as long as the peer:{}", times.collect::<Result<String>>()?);
        }
    }
    let [compile, info] = ["compile -q g.pcfg --depth 4 -o m.lcf", "info m.lcf"]
        .map(|args| measure(&Vec::from_iter([LCFST].into_iter().chain(args.split(' ')))));
    println!("parent, compile --depth 4: {}; info: {}", compile?, info?);
    println!("    apply --json: {}", measure(&[LCFST, "apply", "--json", "m.lcf", "lines.txt"])?);
    let others = [parent.mirrored(), parent.markovized(), Treebank::with_function_tags(&folder)?, tags.tenfold()];
    for treebank in others.iter().chain([&Treebank::random(32, 20_000, 40)]) {
        beside_peer(treebank, "sentences", &treebank.sentences)?;
    }
    growth(&tags)
}

fn lcfst<'a>(args: &[&'a str]) -> Vec<&'a str> {
    [&[LCFST], args, &["-q", "g.pcfg", "lines.txt"]].concat()
}

fn peer(mode: &str) -> [&str; 4] {
    ["./plain_cky", mode, "g.pcfg", "lines.txt"]
}

fn output(command: &[&str]) -> Result<String> {
    stdout(Command::new(command[0]).args(&command[1..]))
}

/// Checks the answers, and gives the seconds of the peer's recognizer.
fn beside_peer(treebank: &Treebank, kind: &str, lines: &[String]) -> Result<f64> {
    treebank.write("g.pcfg")?;
    write_lines("lines.txt", lines)?;
    let (exact, filter, parse) = (lcfst(&["filter", "--exact"]), lcfst(&["filter"]), lcfst(&["parse"]));
    let verdicts = output(&peer("recognize"))?;
    let good = Vec::from_iter(lines.iter().zip(verdicts.lines()).filter(|it| it.1 == "1").map(|it| it.0.as_str()));
    assert!(output(&exact)?.lines().eq(good.iter().copied()), "{}: filter --exact", treebank.name);
    let passed = output(&filter)?;
    assert!(good.iter().all(|line| passed.lines().any(|it| it == *line)), "{}: filter", treebank.name);
    let (costs, parses) = (output(&peer("best"))?, output(&lcfst(&["parse", "--json"]))?);
    assert_eq!(parses.lines().count(), lines.len());
    for (expected, parse) in costs.lines().zip(parses.lines()) {
        let cost = serde_json::from_str::<serde_json::Value>(parse)?["cost"].as_f64().unwrap_or(f64::INFINITY);
        // The peer rounds each rule's cost to five places.
        assert!(cost == expected.parse::<f64>()? || (cost - expected.parse::<f64>()?).abs() < 1e-3, "{parse}");
    }

    let [recognize, exact, filter, best, parse] = race([&peer("recognize"), &exact, &filter, &peer("best"), &parse])?;
    println!("{}, {} rules, {} {kind} of which {} parse", treebank.name, treebank.rules(), lines.len(), good.len());
    let [exactly, loosely] = [&exact, &filter].map(|it| recognize.seconds / it.seconds);
    println!(
        "    the peer recognizes in {recognize}; filter --exact {exact}, {exactly:.1} times as fast; filter {loosely:.1}"
    );
    println!("    the peer parses in {best}; parse {parse}, {:.1} times as fast", best.seconds / parse.seconds);
    Ok(recognize.seconds)
}

fn growth(tags: &Treebank) -> Result<()> {
    let commands = [&["filter", "--exact"][..], &["filter", "--depth", "4"], &["parse"]].map(lcfst);
    let time = |treebank: &Treebank, lines: &[String]| -> Result<[f64; 3]> {
        treebank.write("g.pcfg")?;
        write_lines("lines.txt", lines)?;
        Ok(race(commands.each_ref().map(|command| &command[..]))?.map(|usage| usage.seconds))
    };
    let show = |title: &str, ratios: [f64; 3]| {
        println!("{title}: filter --exact {:.1}, filter --depth 4 {:.1}, parse {:.1}", ratios[0], ratios[1], ratios[2]);
    };
    let (few, many) = (time(tags, &tags.sentences)?, time(&tags.tenfold(), &tags.sentences)?);
    show("tags, ten times the rules, times as long", std::array::from_fn(|at| many[at] / few[at]));

    // Sentences without their full stops, in a row, with one stop at the end.
    let words = Vec::from_iter(tags.sentences.iter().flat_map(|it| it.split(' ')).filter(|&word| word != "."));
    let lines =
        |length: usize, count| Vec::from_iter(words.chunks(length - 1).take(count).map(|it| it.join(" ") + " ."));
    let (short, long) = (time(tags, &lines(40, 200))?, time(tags, &lines(400, 2))?);
    println!("    400 words, parse: {}", measure(&commands[2])?);
    let idle = time(tags, &["DT NN .".to_owned()])?;
    let ratios = std::array::from_fn(|at| ((long[at] - idle[at]) / 2.0) / ((short[at] - idle[at]) / 200.0));
    show("tags, from 40 words to 400, times as long for a line", ratios);
    Ok(())
}

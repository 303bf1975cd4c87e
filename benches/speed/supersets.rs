//! What a superset's size buys, beside Mohri and Nederhof's.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::corpus::{copy_grammar, test_sentences};
use crate::near_misses::edits;
use crate::plot::{self, Curve};
use crate::timing::{LCFST, Result, measure, stdout, write_lines};

const MISSES: usize = 10_000;

/// Few edits of a row of tags are ungrammatical, and each takes a parse.
const MISSES_OF_TAGS: usize = 2000;

/// The edits that are judged at once.
const BATCH: usize = 20_000;

const KALDI: &[&str] = &["--symbols", "words.txt"];

pub fn run(large_grammars: &Path) -> Result<()> {
    let treebank = large_grammars.join("../../treebank");
    copy_grammar(large_grammars, "commandtalk")?;
    let good = test_sentences(large_grammars, "commandtalk", 1)?;
    write_near_misses("CommandTalk", &good, MISSES)?;
    let commandtalk = rows(&["5K", "10K", "20K", "50K", "100K", "200K"], &[])?;

    println!("  in Kaldi's form");
    lcfst(&["compile", "g.cfg", "-o", "m.lcf", "--write-symbols", "words.txt"])?;
    let words = fs::read_to_string("words.txt")?;
    fs::write("words.txt", format!("{words}#0\t{}\n", words.lines().count()))?;
    rows(&["50K", "100K"], KALDI)?;

    let [corpus, rest] = [0, 1].map(|half| Vec::from_iter(good.iter().skip(half).step_by(2).cloned()));
    write_lines("corpus.txt", corpus)?;
    write_near_misses("CommandTalk's even sentences, without and with the odd ones as a corpus", &rest, MISSES)?;
    rows(&["50K", "200K"], &[])?;
    rows(&["50K"], &["--corpus", "corpus.txt"])?;

    lcfst(&["transform", "g.cfg", "--steps", "reverse", "-o", "reversed.cfg"])?;
    fs::rename("reversed.cfg", "g.cfg")?;
    let reversed = Vec::from_iter(good.iter().map(|it| Vec::from_iter(it.split(' ').rev()).join(" ")));
    write_near_misses("CommandTalk with every rule reversed", &reversed, MISSES)?;
    rows(&["50K"], &[])?;

    copy_grammar(large_grammars, "atis")?;
    write_near_misses("ATIS", &test_sentences(large_grammars, "atis", 1)?, MISSES)?;
    let atis = rows(&["5K", "50K", "200K"], &[])?;
    mohri_and_nederhof()?;

    fs::write("g.cfg", fs::read(treebank.join("tags.pcfg"))?)?;
    let good = lcfst(&["filter", "--exact", "g.cfg", &treebank.join("tags.txt").to_string_lossy()])?;
    let good = Vec::from_iter(good.lines().map(String::from));
    write_near_misses("The treebank grammar over tags", &good, MISSES_OF_TAGS)?;
    rows(&["50K", "200K"], &[])?;
    mohri_and_nederhof()?;

    let picture = Path::new(env!("CARGO_TARGET_TMPDIR")).join("precision.svg");
    plot::draw(
        &[Curve { title: "CommandTalk", points: commandtalk }, Curve { title: "ATIS", points: atis }],
        &picture,
    )?;
    println!("the plot is {}", picture.display());
    Ok(())
}

/// Writes the sentences to `good.txt`, and the first of their edits that `g.cfg` rejects to `misses.txt`.
fn write_near_misses(title: &str, good: &[String], count: usize) -> Result<()> {
    let (mut edits, mut misses) = (edits(good), Vec::new());
    while misses.len() < count {
        write_lines("edits.txt", edits.by_ref().take(BATCH))?;
        misses.extend(lcfst(&["filter", "--exact", "-v", "g.cfg", "edits.txt"])?.lines().map(String::from));
    }
    println!("{title}, the share of {count} near misses that is rejected");
    write_lines("good.txt", good)?;
    write_lines("misses.txt", &misses[..count])
}

/// Reports the machine for each budget, and returns its states and the percentage rejected.
fn rows(budgets: &[&str], options: &[&str]) -> Result<Vec<(f64, f64)>> {
    let machine = [&["m.fst"][..], if options == KALDI { KALDI } else { &[] }].concat();
    let row = |budget: &&str| {
        let compile = [LCFST, "compile", "-q", "g.cfg", "--superset", "--max-states", budget, "-o", "m.fst"];
        let usage = measure(&[&compile[..], options].concat())?;
        let (info, share): (Value, _) =
            (lcfst(&[&["info", "--json"], &machine[..]].concat())?.parse()?, rejected(&machine)?);
        println!("    {budget}: {} states, {} arcs, {share:.2}%; {usage}", info["states"], info["arcs"]);
        Ok((info["states"].as_f64().ok_or("info gave no size")?, share))
    };
    budgets.iter().map(row).collect()
}

fn mohri_and_nederhof() -> Result<()> {
    lcfst(&["transform", "g.cfg", "--weights", "none", "--steps", "mohri-nederhof", "-o", "regular.cfg"])?;
    println!("    Mohri and Nederhof's, run lazily: {:.2}%", rejected(&["regular.cfg"])?);
    let notes = Command::new(LCFST).args(["compile", "regular.cfg", "-o", "m.fst"]).output()?.stderr;
    let notes = String::from_utf8(notes)?;
    println!("    and listed: {}", notes.lines().find(|line| line.contains(" states")).unwrap_or(&notes));
    Ok(())
}

/// The percentage of `misses.txt` that a machine rejects. It must lose no line of `good.txt`.
fn rejected(machine: &[&str]) -> Result<f64> {
    let passed = |text: &str| lcfst(&[&["filter"], machine, &[text]].concat());
    assert_eq!(passed("good.txt")?, fs::read_to_string("good.txt")?);
    let [passed, all] = [passed("misses.txt")?, fs::read_to_string("misses.txt")?].map(|it| it.lines().count() as f64);
    Ok(100.0 * (1.0 - passed / all))
}

fn lcfst(args: &[&str]) -> Result<String> {
    stdout(Command::new(LCFST).args(args).arg("-q"))
}

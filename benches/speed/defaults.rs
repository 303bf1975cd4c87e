//! Each command's own choice of engine, beside the parser alone, on short and on long input.

use std::collections::HashSet;
use std::fs;
use std::path::Path;

use crate::corpus::test_sentences;
use crate::near_misses::edits;
use crate::timing::{LCFST, Result, measure, race, write_lines};
use crate::treebanks::Treebank;

const COMMANDS: [&[&str]; 4] = [&["parse", "--no-prefilter"], &["parse"], &["filter"], &["filter", "--exact"]];

pub fn run(corpora: &Path) -> Result<()> {
    for (name, file) in [("atis", "atis.cfg"), ("alvey", "alvey.fcfg")] {
        fs::write(file, fs::read(corpora.join(file))?)?;
        compare(file, &test_sentences(corpora, name, 0)?)?;
    }
    for name in ["tags", "words", "parent"] {
        let (treebank, file) = (Treebank::read(&corpora.join("../../treebank"), name)?, format!("{name}.pcfg"));
        treebank.write(&file)?;
        compare(&file, &treebank.sentences)?;
    }
    Ok(())
}

/// The lines are the test sentences and then edits of them, all different.
fn compare(grammar: &str, sentences: &[String]) -> Result<()> {
    let mut seen = HashSet::new();
    let lines = sentences.iter().cloned().chain(edits(sentences)).filter(|line| seen.insert(line.clone()));
    let lines = Vec::from_iter(lines.take(10_000));
    let commands = COMMANDS.map(|args| [&[LCFST], args, &["-q", grammar, "lines.txt"]].concat());
    for count in [100, lines.len()] {
        write_lines("lines.txt", &lines[..count])?;
        let once = measure(&commands[0])?;
        // A run of many seconds is made only once.
        let [alone, others @ ..] = match once.seconds < 3.0 {
            true => race(commands.each_ref().map(|command| &command[..]))?,
            false => [once, measure(&commands[1])?, measure(&commands[2])?, measure(&commands[3])?],
        };
        let [parse, filter, exact] = others.map(|usage| usage.seconds / alone.seconds);
        println!("{grammar}, {count} lines: parse --no-prefilter {alone}");
        println!("    times as long: parse {parse:.2}, filter {filter:.2}, filter --exact {exact:.2}");
    }
    Ok(())
}

//! Prints the lines of standard input that may be sentences of a grammar, and drops no good one.
//!
//! `cargo run --example filter grammars/english.cfg < grammars/english.txt`

use std::error::Error;

use lcfst::approx::{Bound, Machine, Options};
use lcfst::formats::nltk;

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args().nth(1).ok_or("usage: filter GRAMMAR")?;
    let file = nltk::read(&std::fs::read(&path)?, &path)?;
    file.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));

    let options = Options::default().bound(Bound::Superset);
    let machine = Machine::compile(&file.grammar, &options)?;
    let mut matcher = machine.matcher(&options.limits);
    for line in std::io::stdin().lines() {
        let line = line?;
        if matcher.check(&line)?.is_accepted() {
            println!("{line}");
        }
    }
    Ok(())
}

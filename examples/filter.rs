//! Prints what `lcfst filter` does: the lines of standard input that a grammar may have, or that a machine accepts.
//!
//! `cargo run --example filter grammars/english.cfg < grammars/english.txt`

use std::io::{BufWriter, Write, stdin, stdout};

use lcfst::pipeline::Source;

fn main() -> Result<(), String> {
    let path = std::env::args_os().nth(1).ok_or("usage: filter GRAMMAR|MACHINE")?;
    Source::open(path).and_then(filter).map_err(|error| error.to_string())
}

fn filter(source: Source) -> lcfst::Result<()> {
    let filter = source.filter()?;
    let (mut out, mut outcome) = (BufWriter::new(stdout()), Ok(()));
    for line in source.lines(stdin())? {
        match line.and_then(|line| Ok(filter.accepts(&line.sentence())?.then_some(line))) {
            Ok(Some(line)) => out.write_all(&[line.bytes(), b"\n"].concat())?,
            Ok(None) => {}
            // One line can pass a limit, and the others still get their answers.
            Err(error) => outcome = Err(error),
        }
    }
    out.flush()?;
    outcome
}

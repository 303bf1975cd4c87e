//! Prints what `lcfst apply` does: whether a grammar or a machine accepts each line of standard input.
//!
//! `cargo run --example apply grammars/cafe.jsgf < grammars/cafe.txt`

use std::io::{BufWriter, Write, stdin, stdout};

use lcfst::pipeline::{Line, Source};

fn main() -> Result<(), String> {
    let path = std::env::args_os().nth(1).ok_or("usage: apply GRAMMAR|MACHINE")?;
    Source::open(path).and_then(apply).map_err(|error| error.to_string())
}

fn apply(source: Source) -> lcfst::Result<()> {
    let recognizer = source.recognizer()?;
    let (mut out, mut outcome) = (BufWriter::new(stdout()), Ok(()));
    for line in source.lines(stdin())? {
        let sentence = line.as_ref().map(Line::sentence).unwrap_or_default().into_owned();
        // One line can pass a limit, and the others still get their answers.
        let accepted = line.and_then(|_| recognizer.accepts(&sentence)).unwrap_or_else(|error| {
            outcome = Err(error);
            false
        });
        writeln!(out, "{}\t{sentence}", if accepted { "accept" } else { "reject" })?;
    }
    out.flush()?;
    outcome
}

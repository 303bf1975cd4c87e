//! Prints what `lcfst parse` does: the best tree of each line of standard input.
//!
//! `cargo run --example parse grammars/english.cfg < grammars/english.txt`

use std::io::{BufWriter, Write, stdin, stdout};

use lcfst::pipeline::{Line, Source};

fn main() -> Result<(), String> {
    let path = std::env::args_os().nth(1).ok_or("usage: parse GRAMMAR")?;
    Source::open(path).and_then(parse).map_err(|error| error.to_string())
}

fn parse(source: Source) -> lcfst::Result<()> {
    let parser = source.parser()?;
    let (mut out, mut outcome) = (BufWriter::new(stdout()), Ok(()));
    for line in source.lines(stdin())? {
        let sentence = line.as_ref().map(Line::sentence).unwrap_or_default().into_owned();
        // One line can pass a limit, and the others still get their answers.
        let tree = line.and_then(|_| parser.best(&sentence)).unwrap_or_else(|error| {
            outcome = Err(error);
            None
        });
        writeln!(out, "{}\t{sentence}", tree.map(|tree| tree.to_string()).unwrap_or_default())?;
    }
    out.flush()?;
    outcome
}

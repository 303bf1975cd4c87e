//! Gives a parser only the lines that a superset machine accepts. That loses no grammatical line.
//!
//! `cargo run --example filter_then_parse`

use lcfst::approx::{Bound, Machine, Options};
use lcfst::formats::nltk;
use lcfst::parse::{Algorithm, Parser};

const GRAMMAR: &str = "Sum -> Term | Sum '+' Term
Term -> 'x' | '(' Sum ')'";

const TEXT: &str = "x + x\n+ x\nx + ( x + x )\nhello\n( x + x";

fn main() -> lcfst::Result<()> {
    let (grammar, options) = (nltk::parse(GRAMMAR)?, Options::default().bound(Bound::Superset));
    let machine = Machine::compile(&grammar, &options)?;
    let parser = Parser::new(&grammar, Algorithm::Earley, &options.limits)?;

    // A matcher learns as it goes, so one serves all of a thread's lines.
    let (mut matcher, mut trees) = (machine.matcher(&options.limits), Vec::new());
    for line in TEXT.lines() {
        if matcher.check(line)?.is_accepted() {
            trees.extend(parser.best(line)?.map(|parse| parse.tree.bracketed(&grammar)));
        }
    }
    println!("{}", trees.join("\n"));
    assert_eq!(trees.len(), 2);
    Ok(())
}

#[test]
fn it_runs() {
    main().unwrap();
}

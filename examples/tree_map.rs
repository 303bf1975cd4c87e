//! Removes the left recursion of a weighted grammar, parses with the result, and maps the tree back.
//!
//! `cargo run --example tree_map`

use std::error::Error;

use lcfst::Limits;
use lcfst::formats::nltk;
use lcfst::parse::{Algorithm, Parser};
use lcfst::transform::remove_left_recursion;

const GRAMMAR: &str = r#"NP -> NP "'s" N [0.25] | 'Kim' [0.75]
N -> 'sister' [0.5] | 'dog' [0.5]"#;

fn main() -> Result<(), Box<dyn Error>> {
    let (old, limits) = (nltk::parse(GRAMMAR)?, Limits::default());
    let new = remove_left_recursion(&old, &limits)?;
    assert!(new.grammar.recursion().left.is_empty());

    let parser = Parser::new(&new.grammar, Algorithm::Earley, &limits)?;
    let tree = parser.best("Kim 's sister 's dog")?.ok_or("no parse")?.tree;
    let original = new.trees.back(&tree);
    println!("{} weighs {}", tree.bracketed(&new.grammar), tree.weight(&new.grammar).0);
    println!("{} weighs {}", original.bracketed(&old), original.weight(&old).0);
    assert_eq!(original.bracketed(&old), "(NP (NP (NP Kim) 's (N sister)) 's (N dog))");
    assert_eq!(original.weight(&old), tree.weight(&new.grammar));
    Ok(())
}

#[test]
fn it_runs() {
    main().unwrap();
}

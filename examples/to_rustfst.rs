//! Compiles a left-recursive speech grammar to a rustfst automaton, and finds its likeliest sentence with rustfst.
//!
//! `cargo run --example to_rustfst`

use std::error::Error;

use lcfst::approx::{Options, compile_fst};
use lcfst::formats::{ReadOptions, parse_grammar};
use lcfst::rustfst::algorithms::shortest_path;
use lcfst::rustfst::prelude::{ExpandedFst, Fst, TropicalWeight, VectorFst};

const GRAMMAR: &str = "#JSGF V1.0;
grammar cafe;
public <order> = /4/ one <drink> | /1/ <order> and one <drink>;
<drink> = /3/ tea | /2/ black coffee;";

fn main() -> Result<(), Box<dyn Error>> {
    let file = parse_grammar(GRAMMAR.as_bytes(), "cafe.jsgf", &ReadOptions::default())?;
    let fst: VectorFst<TropicalWeight> = compile_fst(&file.grammar, &Options::default())?.fst;
    println!("{} states", fst.num_states());

    let best: VectorFst<TropicalWeight> = shortest_path(&fst)?;
    let path = best.paths_iter().next().ok_or("the machine has no sentence")?;
    let symbols = fst.input_symbols().ok_or("the machine has no symbols")?;
    let words: Vec<_> = path.ilabels.iter().filter_map(|&label| symbols.get_symbol(label)).collect();
    println!("the likeliest sentence: {}", words.join(" "));
    assert_eq!(words, ["one", "tea"]);
    Ok(())
}

#[test]
fn it_runs() {
    main().unwrap();
}

//! Writes what `lcfst compile` does: a grammar's machine, in the format that the second path's extension names.
//!
//! `cargo run --example compile grammars/cafe.jsgf cafe.fst`

use lcfst::pipeline::Source;

fn main() -> Result<(), String> {
    let [input, output] = &Vec::from_iter(std::env::args_os().skip(1))[..] else {
        return Err("usage: compile GRAMMAR|MACHINE OUT".into());
    };
    Source::open(input).and_then(|source| source.save(output)).map_err(|error| error.to_string())
}

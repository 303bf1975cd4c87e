//! Lexicalized grammars: their trees, their parsers and their files.

mod command;
mod paper;
mod properties;

use lcfst::Limits;
use lcfst::lcfg::{Algorithm, Lcfg, LcfgParser};

fn parsers(lcfg: &Lcfg) -> [LcfgParser; 2] {
    [Algorithm::Cky, Algorithm::Earley].map(|algorithm| LcfgParser::new(lcfg, algorithm, &Limits::default()))
}

/// The derived tree of each derivation, sorted. Both parsers must agree.
#[track_caller]
fn derived(lcfg: &Lcfg, parsers: &[LcfgParser; 2], sentence: &str) -> Vec<String> {
    let [by_cky, by_earley] = parsers.each_ref().map(|parser| {
        let forest = parser.parse(sentence).unwrap();
        let mut trees = Vec::from_iter(forest.parses().unwrap().map(|it| it.unwrap().tree.bracketed(lcfg.rules())));
        trees.sort();
        trees
    });
    assert_eq!(by_cky, by_earley, "'{sentence}'");
    by_cky
}

//! Pushdown automata: conversions, stringsums, analyses and files.

mod book;
mod command;
mod properties;

use lcfst::pda::Algorithm;

const ALGORITHMS: [Algorithm; 3] = [Algorithm::Lang, Algorithm::Butoi, Algorithm::ButoiTopDown];

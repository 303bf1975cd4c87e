//! N-gram models: `compile --ngram`.

mod command;
mod decoders;
mod probabilities;
mod readers;

//! What the tests share.

pub mod command;
pub mod encodings;
pub mod intents;
pub mod near_misses;
pub mod openfst;
pub mod outside;
pub mod properties;
pub mod recordings;

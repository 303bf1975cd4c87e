//! What the tests share.

pub mod command;
pub mod encodings;
pub mod openfst;
pub mod outside;
pub mod properties;

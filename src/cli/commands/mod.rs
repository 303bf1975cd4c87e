//! One module a command.

pub mod apply;
pub mod compile;
pub mod decode;
pub mod filter;
pub mod generate;
pub mod info;
pub mod manual;
pub mod next;
pub mod parse;
pub mod transform;

//! Reading and writing files: grammars, machines and sentences.

pub mod att;
pub mod dot;
mod grammar_file;
pub mod lcf;
mod lines;
mod listing;
pub mod nltk;
pub mod openfst;
mod source;
pub mod text;

pub use grammar_file::GrammarFile;
pub use lines::LineBlocks;

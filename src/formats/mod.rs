//! Reading and writing files: grammars, machines and sentences.
//!
//! [`read_grammar`] reads NLTK's formats, JSGF, SRGS, pushdown automata and lexicalized grammars, and
//! [`GrammarFormat::write`] writes them.

pub(crate) mod arpa;
pub mod att;
pub mod components;
pub(crate) mod ctc;
mod dialects;
mod dictionary;
pub mod dot;
mod dtmf;
mod encoding;
pub mod fcfg;
mod file_kind;
pub mod fsg;
mod grammar_file;
mod grammar_format;
pub mod kaldi;
pub(crate) mod lattice;
pub mod lcf;
pub mod lcfg;
mod lines;
pub(crate) mod list_value;
mod listing;
mod names;
pub mod nltk;
mod opener;
pub mod openfst;
pub mod pda;
mod phrases;
mod read_options;
mod reading;
pub(crate) mod snapshot;
mod source;
mod speech;
pub(crate) mod templates;
pub mod text;
mod tree;
mod vocabulary;
mod weight;

pub use dictionary::Dictionary;
pub use encoding::Encoding;
pub(crate) use file_kind::FileKind;
pub use grammar_file::GrammarFile;
pub use grammar_format::{GrammarFormat, Header};
pub use lines::LineBlocks;
use list_value::ListValue;
pub(crate) use opener::Opener;
pub use opener::read_file;
pub(crate) use read_options::OnOverruled;
pub use read_options::{DEFAULT_GARBAGE, Instantiation, ReadOptions, Weights};
pub(crate) use reading::parse_any_format;
pub use reading::{parse_grammar, read_grammar};
pub(crate) use speech::needs_quotes_in_jsgf;
pub(crate) use tree::Mark;
pub use tree::TreeView;

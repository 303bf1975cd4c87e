//! Tags: finding those of a sentence, and listing a transducer that writes them.

mod best_path;
mod tagger;
mod transducer;

pub(super) use best_path::TagSearch;
pub(crate) use tagger::Tagger;
pub use transducer::compile_tag_fst;
pub(super) use transducer::{check_output, into_transducer};

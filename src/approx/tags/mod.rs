//! Tags: finding those of a sentence, and making a transducer that writes them.
//!
//! A recognizer drops a grammar's tags. A machine keeps them in a second network, the [`Tagger`], and [`best_path`]
//! searches that for each sentence. An explicit machine has them as output symbols instead, which [`transducer`] makes.

mod best_path;
mod tagger;
mod transducer;

pub(super) use best_path::TagSearch;
pub(crate) use tagger::Tagger;
pub use transducer::compile_tag_fst;
pub(super) use transducer::{check_output, into_transducer};

//! Tags, spans and captures: finding those of a sentence, and making a transducer that writes tags.
//!
//! A recognizer drops a grammar's tags. They are kept as [marks](crate::transform::tags::Mark) in a second network, the
//! [`Tagger`]. The [bimachine](super::lazy) finds a sentence's best path through that, or else the chart of
//! [`best_path`] does, and [`meaning`] reads the marks along it. An explicit machine has the tags as output symbols
//! instead, which [`transducer`] makes.

mod best_path;
mod meaning;
mod score;
mod tagger;
mod transducer;

pub(super) use best_path::MarkChart;
pub(crate) use meaning::Meaning;
pub(super) use meaning::Placed;
pub(crate) use score::ROUNDING;
pub(super) use score::Score;
pub(crate) use tagger::Tagger;
pub use transducer::compile_tag_fst;
pub(super) use transducer::{check_output, into_transducer};

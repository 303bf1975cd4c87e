//! What a decoder's format adds to a machine's size.
//!
//! The limits hold for the file that is written. So wherever the explicit back end compares a size with them, it asks
//! here. The counts follow what the writers in `formats::kaldi` and `formats::fsg` add.

use crate::Size;
use crate::approx::Decoder;
use crate::approx::network::classes::Classes;
use crate::automata::{Acceptor, EPSILON};

impl Decoder {
    /// The size of an acceptor over word classes once it is written, or a little more.
    pub(super) fn size(self, acceptor: &Acceptor, classes: &Classes) -> Size {
        let mut size = acceptor.size(|class| classes.members[class].len());
        let (states, arcs) = match self {
            Self::Any => (0, 0),
            // Each further arc for one word lies behind one more state and one more `#0` arc.
            Self::Kaldi => {
                let mut labels = Vec::new();
                let layers = acceptor.arcs.iter().map(|arcs| {
                    labels.clear();
                    labels.extend(arcs.iter().map(|arc| arc.label).filter(|&label| label != EPSILON));
                    labels.sort_unstable();
                    labels.chunk_by(u32::eq).map(|same| same.len() - 1).max().unwrap_or(0)
                });
                let layers = layers.sum();
                (layers, layers)
            }
            // The format has one final state, with no cost.
            Self::PocketSphinx => {
                let finals: Vec<u32> = acceptor.arcs.ids().filter(|&state| acceptor.is_final(state)).collect();
                let has_end = !acceptor.is_weighted()
                    && (finals.len() == 1 || finals.iter().any(|&state| acceptor.arcs[state].is_empty()));
                (usize::from(!has_end), finals.len() - usize::from(has_end))
            }
        };
        size.add(1.0, Size { states: states as f64, arcs: arcs as f64 });
        size
    }
}

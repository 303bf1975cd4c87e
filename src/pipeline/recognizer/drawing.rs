//! A picture of a machine that is small enough to look at.

use super::Recognizer;
use crate::approx::Bound;
use crate::formats::dot;
use crate::{Limits, Result};

/// Before it is minimized, a machine may be this many times as large as the picture.
const ROOM: usize = 100;

impl Recognizer {
    /// Its states and arcs in Graphviz's language, or `None` if it has more than `max_arcs` arcs. It gives up on a
    /// large machine quickly. A superset that is to forget nothing has infinitely many states, and so no picture.
    ///
    /// ```
    /// let recognizer = lcfst::pipeline::Source::open("grammars/cafe.jsgf")?.recognizer()?;
    /// assert_eq!(recognizer.drawing(6)?.unwrap().matches(" -> ").count(), 5); // Two arcs share an arrow.
    /// assert_eq!(recognizer.drawing(5)?, None);
    /// # Ok::<(), lcfst::Error>(())
    /// ```
    pub fn drawing(&self, max_arcs: usize) -> Result<Option<String>> {
        let (machine, room) = (self.machine()?, max_arcs.saturating_mul(ROOM));
        if machine.bound() == Bound::Superset || machine.words().len() > room {
            return Ok(None);
        }
        let limits = Limits { max_arcs: room, max_rules: room, ..Limits::default().with_max_states(room) };
        let explicit = match machine.to_fst(&limits) {
            Ok(explicit) if explicit.size.arcs <= max_arcs as f64 => explicit,
            Err(error) if !error.is_limit() => return Err(error),
            _ => return Ok(None),
        };
        let mut text = Vec::new();
        dot::write(&explicit.fst, &mut text)?;
        Ok(Some(String::from_utf8_lossy(&text).into_owned()))
    }
}

//! The lattice of all ways to edit a line. Each node of its readings has a copy for each number of edits so far.

use crate::approx::ANY_WORD;
use crate::search::lattice::{Edge, Lattice, Penalty, Piece, START};
use crate::{Limit, Limits, Result};

pub(super) struct Layers<'l> {
    /// An edge with [`ANY_WORD`] is a word of the line that may be wrong.
    readings: &'l Lattice,
    /// For each of their nodes, the fewest wrong words on a path to the end.
    to_end: Vec<u32>,
}

impl<'l> Layers<'l> {
    pub fn new(readings: &'l Lattice) -> Self {
        let mut to_end = vec![u32::MAX; readings.end as usize + 1];
        to_end[readings.end as usize] = 0;
        for Edge { from, to, word, .. } in readings.edges.iter().rev() {
            let by_edge = to_end[*to as usize].saturating_add((*word == Some(ANY_WORD)).into());
            to_end[*from as usize] = by_edge.min(to_end[*from as usize]);
        }
        Self { readings, to_end }
    }

    /// The edits that the line's unknown words need.
    pub fn least_edits(&self) -> u32 {
        self.to_end[START as usize]
    }

    /// A bound on the nodes and edges for so many edits.
    pub fn size(&self, edits: u32) -> usize {
        (self.to_end.len() + self.readings.edges.len()).saturating_mul(edits as usize + 1)
    }

    /// Gives `edited` the paths with exactly so many edits.
    pub fn write(&self, edits: u32, edited: &mut Lattice, limits: &Limits) -> Result<()> {
        Limit::Edges.check(self.size(edits), u32::MAX as usize)?;
        let copy = |node: u32, used: u32| START + (node - START) * (edits + 1) + used;
        let (mut rest, mut byte) = (&self.readings.edges[..], 0);
        edited.edges.clear();
        edited.end = copy(self.readings.end, edits);
        for node in START..=self.readings.end {
            let leaving =
                rest.split_off(..rest.iter().take_while(|edge| edge.from == node).count()).expect("they are there");
            byte = leaving.first().map_or(byte, |edge| edge.label.bytes.start);
            for used in 0..=edits {
                let mut add = |to: u32, is_edit: bool, word, label: &Piece| {
                    let now_used = used + u32::from(is_edit);
                    if now_used.saturating_add(self.to_end[to as usize]) <= edits {
                        let label = Piece { is_edit, ..label.clone() };
                        edited.edges.push(Edge { from: copy(node, used), to: copy(to, now_used), word, label });
                    }
                };
                for Edge { to, word, label, .. } in leaving {
                    add(*to, *word == Some(ANY_WORD), *word, label);
                    if *word == Some(ANY_WORD) {
                        add(*to, true, None, label);
                    }
                }
                if !Lattice::is_in_garbage(node) {
                    add(node, true, Some(ANY_WORD), &Piece::new(byte..byte, Penalty::default()));
                }
            }
            byte = leaving.iter().map(|edge| edge.label.bytes.end).max().unwrap_or(byte);
            Limit::Cache.check(2 * size_of_val(&edited.edges[..]), limits.cache_bytes)?;
        }
        Ok(())
    }
}

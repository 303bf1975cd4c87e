//! The chart on a lattice of words. A position is then a node, and an item is scanned along each edge that leaves it.

use std::collections::BTreeMap;
use std::ops::Range;

use super::{Action, Chart, Item, ROOT, Valuation};
use crate::Result;
use crate::approx::network::RETURN;

/// An edge from a node to a higher one. It need not have a word.
pub(crate) struct Edge<T> {
    pub from: u32,
    pub to: u32,
    pub word: Option<u32>,
    pub label: T,
}

impl<V: Valuation> Chart<'_, V> {
    /// The value of the paths from `nodes.start` to `nodes.end`, or `None` if the network has none of them. The edges
    /// are sorted by the node that they leave. `of_edge` gives the value of one by its place, and by whether it is read
    /// as the wildcard.
    pub fn parse_lattice<T>(
        &mut self,
        edges: &[Edge<T>],
        nodes: Range<u32>,
        mut of_edge: impl FnMut(&mut V, usize, bool) -> V::Value,
    ) -> Result<Option<V::Value>> {
        self.begin();
        let (mut node, wildcard) = (nodes.start, self.lexicon.wildcard);
        let (mut later, mut waiting) = (BTreeMap::<u32, Vec<(Item, V::Value)>>::new(), 0);
        while node != nodes.end {
            let leaving = edges.partition_point(|it| it.from < node)..edges.partition_point(|it| it.from <= node);
            let classes =
                Vec::from_iter(edges[leaving.clone()].iter().filter_map(|it| Some(self.lexicon.class(it.word?))));
            // An edge with no word takes only the items that have arrived here, since the others follow from those.
            let arrived = Vec::from_iter(self.items.iter().map(|active| (active.item, active.value)));
            if !classes.is_empty() {
                self.close(&classes)?;
            }
            for (number, edge) in leaving.clone().zip(&edges[leaving]) {
                let [as_word, as_wildcard] = [false, true].map(|it| of_edge(&mut self.valuation, number, it));
                let mut scanned = Vec::new();
                match edge.word {
                    None => scanned.extend(arrived.iter().map(|&(item, it)| (item, self.valuation.times(it, as_word)))),
                    Some(word) => {
                        for active in self.items.iter().filter(|active| active.item.1 != RETURN) {
                            for step in self.network.matching(active.item.1, word, wildcard) {
                                let (action, of_edge) = if Some(step.symbol) == wildcard {
                                    (Action::Wildcard, as_wildcard)
                                } else {
                                    (Action::Word, as_word)
                                };
                                let of_move = self.valuation.of_move(action, step.cost);
                                let value = self.valuation.times(of_move, of_edge);
                                scanned.push(((active.item.0, step.next), self.valuation.times(active.value, value)));
                            }
                        }
                    }
                }
                waiting += scanned.len();
                if !scanned.is_empty() {
                    later.entry(edge.to).or_default().append(&mut scanned);
                }
                self.valuation.check_limits(self.bytes() + waiting * size_of::<(Item, V::Value)>())?;
            }
            self.leave_position();
            let Some((next, items)) = later.pop_first() else { return Ok(None) };
            (node, waiting) = (next, waiting - items.len());
            items.into_iter().for_each(|(item, value)| self.derive(item, value, V::ONE));
        }
        self.close(&[])?;
        Ok(self.value((ROOT, RETURN)))
    }
}

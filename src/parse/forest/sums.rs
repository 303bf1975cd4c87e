//! Summing over all parses.

use super::Forest;
use crate::semiring::closure::NoClosure;
use crate::semiring::newton::{Term, newton};
use crate::semiring::{Count, Log, Semiring};
use crate::support::checkpoint;
use crate::{Error, Limit, Result};

impl<W: Semiring> Forest<'_, W> {
    /// The number of parses, which is infinite if a unary or empty cycle lies in one.
    pub fn count(&self) -> Result<Count> {
        if self.order.members.iter().any(|members| self.is_cycle(members)) {
            return Ok(Count::one().star().expect("counts have a star"));
        }
        // Empty rules can square a count again and again.
        let digits = -self.total_in(|_| Log::one())?.0 / std::f64::consts::LN_10;
        Limit::Digits.check(digits as usize, self.limits.max_digits)?;
        self.total_in(|_| Count::one())
    }

    /// The sum of the parses' weights. Fails with [`Error::Diverges`] if cycles leave it no finite value.
    pub fn total(&self) -> Result<W> {
        self.total_in(W::clone)
    }

    /// The same in another semiring, given the image of each rule's and each arc's weight.
    pub fn total_in<V: Semiring>(&self, convert: impl Fn(&W) -> V) -> Result<V> {
        let mut totals = vec![V::zero(); self.edges.len()];
        // A total may be a long number, so it is dropped after its last use.
        let mut uses = vec![0u32; self.edges.len()];
        self.edges.items().iter().flat_map(|edge| edge.children()).for_each(|child| uses[child as usize] += 1);
        for members in self.order.members.iter() {
            let is_cycle = self.is_cycle(members);
            let (mut sorted, mut terms) = (if is_cycle { members.to_vec() } else { Vec::new() }, Vec::new());
            sorted.sort_unstable();
            for (lhs, &node) in (if is_cycle { &sorted } else { members }).iter().enumerate() {
                for edge in &self.edges[node] {
                    checkpoint();
                    let mut term = Term {
                        lhs,
                        weight: self.weight(edge.label).map_or_else(V::one, &convert),
                        unknowns: Vec::new(),
                    };
                    for child in edge.children() {
                        match sorted.binary_search(&child) {
                            Ok(unknown) => term.unknowns.push(unknown),
                            Err(_) => {
                                term.weight = term.weight.times(&totals[child as usize]);
                                uses[child as usize] -= 1;
                                if uses[child as usize] == 0 {
                                    totals[child as usize] = V::zero();
                                }
                            }
                        }
                    }
                    if is_cycle {
                        terms.push(term)
                    } else {
                        totals[node as usize] = totals[node as usize].plus(&term.weight)
                    }
                }
            }
            if is_cycle {
                let solution =
                    newton(&terms, sorted.len(), self.limits.max_edges).map_err(|failure| match failure {
                        NoClosure::TooDense => {
                            Error::Limit { limit: Limit::CycleSteps, allowed: self.limits.max_edges }
                        }
                        NoClosure::Inexact | NoClosure::Unsettled => {
                            Error::Unsupported("the sum may be irrational, so it needs floating-point weights".into())
                        }
                        NoClosure::Diverges(_) => {
                            Error::Diverges("there are ever more parses, whose weights do not shrink".into())
                        }
                    })?;
                sorted.iter().zip(solution).for_each(|(&node, total)| totals[node as usize] = total);
            }
        }
        Ok(totals.into_iter().next().unwrap_or_else(V::zero))
    }
}

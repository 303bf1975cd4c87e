//! Replacing a grammar's weights as a whole.

use super::{Grammar, Rule};
use crate::semiring::Real;

impl Grammar {
    /// Divides the weights of each nonterminal's rules by their sum. Zero stays zero. Unlike
    /// [`normalize`](crate::transform::normalize), this can change the ratios between sentences.
    ///
    /// ```
    /// let grammar = lcfst::formats::nltk::parse("S -> 'yes' [3] | 'no' [1]")?.normalized();
    /// assert_eq!(grammar.rules().map(|rule| rule.weight.0).collect::<Vec<_>>(), [0.75, 0.25]);
    /// # Ok::<(), lcfst::Error>(())
    /// ```
    pub fn normalized(&self) -> Self {
        // Weights that are each finite may still overflow their sum.
        const SHRINK: f64 = 1.0 / (1u64 << 32) as f64;
        let huge = self.rules().any(|rule| rule.weight.0 > f64::MAX * SHRINK);
        let weight = |rule: Rule<'_, Real>| if huge { rule.weight.0 * SHRINK } else { rule.weight.0 };
        let mut totals = vec![0.0; self.nonterminal_count()];
        self.rules().for_each(|rule| totals[rule.lhs.index()] += weight(rule));
        self.reweighted(|rule| Some(if weight(rule) == 0.0 { 0.0 } else { weight(rule) / totals[rule.lhs.index()] }))
    }

    /// The same sentences with no weights. Rules of weight zero are dropped.
    pub fn unweighted(&self) -> Self {
        let mut grammar = self.reweighted(|rule| (rule.weight.0 != 0.0).then_some(1.0));
        grammar.declares_weights = false;
        grammar
    }

    pub(super) fn reweighted(&self, weight: impl Fn(Rule<'_, Real>) -> Option<f64>) -> Self {
        let mut grammar = self.without_rules();
        grammar.declares_weights = true;
        for rule in self.rules() {
            weight(rule).into_iter().for_each(|it| grammar.copy_rule(self, rule.id, Real(it)));
        }
        grammar
    }
}

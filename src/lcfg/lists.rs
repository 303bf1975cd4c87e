//! Filling a label from a list of phrases.

use super::{Child, Lcfg, LcfgBuilder};
use crate::grammar::{Grammar, Nonterminal};
use crate::semiring::Semiring;
use crate::{Error, Result, Setting};

impl<W: Semiring> Lcfg<W> {
    /// Replaces the initial trees of these labels by their rules in `filled`, a grammar that was made from this one.
    pub(crate) fn with_lists(self, labels: &[Nonterminal], filled: &Grammar<W>) -> Result<Self> {
        let inner = self.nodes.children.items().iter().filter_map(|child| child.node());
        let mut fixed =
            inner.filter(|node| self.shapes[node.index()].foot.is_none()).map(|node| self.nodes.label(node));
        let is_no_label = |it: &Nonterminal| it.index() >= self.rules.nonterminal_count();
        if let Some(label) = labels.iter().copied().find(is_no_label).or_else(|| fixed.find(|it| labels.contains(it))) {
            let name = filled.name(label);
            let why = format!("replaces initial trees, but {name} is a node inside a tree");
            return Err(Error::unsuitable(Setting::Slot, why));
        }
        let mut builder = LcfgBuilder { rules: self.rules, nodes: self.nodes };
        builder.rules.declares_weights |= filled.declares_weights;
        for (node, shape) in builder.nodes.all().zip(&self.shapes) {
            builder.nodes.is_root[node.index()] &= shape.foot.is_some() || !labels.contains(&builder.nodes.label(node));
        }
        for &label in labels {
            let phrases = Vec::from_iter(filled.rules().filter(|rule| rule.lhs == label).map(|rule| {
                let words = rule.rhs.iter().map(|&word| Child::Word(builder.add_word(filled.name(word))));
                (words.collect(), rule.weight.clone())
            }));
            if !phrases.is_empty() {
                let root = builder.add_node(label, phrases);
                builder.add_tree(root);
            }
        }
        builder.build()
    }
}

//! What a pushdown automaton or a lexicalized grammar is like, beside the grammar that is made of it.

use lcfst::Limits;
use lcfst::lcfg::Lcfg;
use lcfst::pda::Pda;
use serde_json::Value;

use super::facts::{Facts, number};

impl Facts {
    pub fn pda(&mut self, pda: &Pda, limits: &Limits) {
        self.add("pda_states", pda.states().len());
        self.add("stack_symbols", pda.symbols().len());
        self.add("transitions", pda.transitions().len());
        self.add("top_down", pda.is_top_down());
        self.add("bottom_up", pda.is_bottom_up());
        self.add("simple", pda.is_simple());
        self.add("normal_form", pda.is_normal_form());
        self.add("deterministic", pda.is_deterministic());
        match pda.is_probabilistic(limits) {
            Ok(is_probabilistic) => self.add("probabilistic", is_probabilistic),
            Err(error) => self.add_as("probabilistic", Value::Null, &format!("unknown: {error}")),
        }
    }

    pub fn lcfg(&mut self, lcfg: &Lcfg) {
        let size = lcfg.size();
        for (key, trees) in [("initial_trees", size.initial_trees), ("auxiliary_trees", size.auxiliary_trees)] {
            if trees.is_finite() { self.add(key, number(trees)) } else { self.add_as(key, Value::Null, "over 1e308") }
        }
        self.add("shared_nodes", size.nodes);
        self.add("branches", size.branches);
        self.add("shared_size", size.size);
    }
}

//! What a grammar is like.

use std::collections::HashSet;

use lcfst::feature::FeatureGrammar;
use lcfst::grammar::{Grammar, Nonterminal, Symbol};
use lcfst::semiring::Log;
use lcfst::{Error, Limits};
use serde_json::{Value, json};

use super::facts::{Facts, modest};

impl Facts {
    pub fn grammar(&mut self, grammar: &Grammar, limits: &Limits) {
        let tags = grammar.nonterminals().filter(|&it| grammar.tag(it).is_some()).count();
        let grammar = &grammar.without_tags();
        let symbols = || grammar.rules().flat_map(|rule| rule.rhs);
        self.add("kind", "grammar");
        self.add("start", grammar.name(grammar.start()));
        self.add("rules", grammar.rules().len());
        self.add("nonterminals", grammar.rules().map(|rule| rule.lhs).collect::<HashSet<_>>().len());
        self.add("words", symbols().filter(|symbol| matches!(symbol, Symbol::Word(_))).collect::<HashSet<_>>().len());
        self.add("size", grammar.size().opedal);
        self.add("moore_size", grammar.size().moore);
        self.add("longest_rule", grammar.rules().map(|rule| rule.rhs.len()).max());
        self.add("weighted", grammar.is_weighted());
        if grammar.is_weighted() {
            self.total(grammar, limits);
        }
        self.add("tags", tags);
        self.add("useless_rules", grammar.useless_rules().len());

        let recursion = grammar.recursion();
        let names = |list: &[Nonterminal]| list.iter().map(|&it| grammar.name(it).to_owned()).collect();
        self.add_list("undefined", names(&grammar.undefined()), " ");
        self.add_list("nullable", names(&grammar.nullable()), " ");
        self.add_list("left_recursive", names(&recursion.left), " ");
        self.add_list("right_recursive", names(&recursion.right), " ");
        self.add_list("cyclic", names(&recursion.cyclic), " ");
        self.add_list("self_embedding", names(&recursion.self_embedding), " ");
        let rules = recursion.self_embedding_rules.iter().map(|&rule| grammar.describe(rule)).collect();
        self.add_list("self_embedding_rules", rules, "\n    ");
    }

    /// A feature grammar's own facts, and what has become of it.
    pub fn features(&mut self, features: &FeatureGrammar, instantiated: Result<&Grammar, &Error>) {
        let owned = |names: Vec<&str>| names.into_iter().map(str::to_owned).collect();
        self.add_list("features", owned(features.features()), " ");
        self.add_list("constraining", owned(features.constraining()), " ");
        self.add_list("dropped_features", instantiated.unwrap_or(features.backbone()).dropped_features().to_vec(), " ");
        match instantiated.map(|grammar| (grammar.nonterminals().len(), grammar.rules().len())) {
            Ok((nonterminals, rules)) => {
                let text = format!("{nonterminals} nonterminals and {rules} rules");
                self.add_as("instantiated", json!({"nonterminals": nonterminals, "rules": rules}), &text);
            }
            Err(error) => self.add_as("instantiated", Value::Null, &format!("no: {error}")),
        }
    }

    /// The sum of all sentences' weights. Its cost is given too, since a float may not hold it.
    fn total(&mut self, grammar: &Grammar, limits: &Limits) {
        match grammar.map_weights(|weight| Log(weight.cost())).total(&modest(limits)) {
            Ok(Log(cost)) => {
                let total = (-cost).exp();
                // The solver is sure of this many digits.
                let short = format!("{total:.5e}").parse().unwrap_or(total);
                let text = if total.is_normal() { format!("{short:?}") } else { format!("e^{:.2}", -cost) };
                self.add_as("total", total.min(f64::MAX).into(), &text);
                self.json.insert("total_cost".to_owned(), cost.into());
            }
            Err(error @ Error::Diverges(_)) => self.add_as("total", "inf".into(), &format!("inf, as {error}")),
            Err(error) => self.add_as("total", Value::Null, &format!("unknown: {error}")),
        }
    }
}

//! Random sentences of a grammar.

use super::{Grammar, RuleId, Symbol, derivable};
use crate::support::Rows;
use crate::{Limit, Limits, Result};

/// After this many recursive choices a sampler heads for the end of its sentence. Without that, a
/// grammar whose recursion branches more often than it stops would never finish.
pub(crate) const WIND_DOWN_AFTER: usize = 200;

/// Draws sentences from a grammar, choosing among a nonterminal's rules by their weights.
///
/// ```
/// let grammar = lcfst::formats::nltk::parse("S -> 'lights' X\nX -> 'on' | 'off'")?;
/// let mut sampler = grammar.sampler(7, &lcfst::Limits::default())?;
/// assert_eq!(sampler.sentence()?[0], "lights");
/// # Ok::<(), lcfst::Error>(())
/// ```
#[derive(Debug)]
pub struct GrammarSampler<'g> {
    grammar: &'g Grammar,
    /// Each nonterminal's productive rules, with the running total of their weights.
    rules: Rows<(RuleId, f64)>,
    smallest: Vec<Option<RuleId>>,
    recursive: Vec<bool>,
    random: fastrand::Rng,
    max_words: usize,
}

impl Grammar {
    /// A sampler whose sentences depend only on the grammar and the seed.
    pub fn sampler(&self, seed: u64, limits: &Limits) -> Result<GrammarSampler<'_>> {
        self.check_not_empty()?;
        let productive = derivable::productive_rules(self);
        let rules = (self.rules_by_lhs().iter())
            .map(|rules| {
                rules.iter().filter(|id| productive[id.index()]).scan(0.0, |total, &id| {
                    *total += self.rule(id).weight.0;
                    Some((id, *total))
                })
            })
            .collect();
        let below = self.graph(|rule| rule.children());
        let components = crate::support::graph::Components::new(&below);
        Ok(GrammarSampler {
            grammar: self,
            rules,
            smallest: derivable::smallest(self, |_| true),
            recursive: below.ids().map(|node| components.on_cycle(&below, node)).collect(),
            random: fastrand::Rng::with_seed(seed),
            max_words: limits.max_sentence_words,
        })
    }
}

impl<'g> GrammarSampler<'g> {
    /// The words of the next sentence.
    pub fn sentence(&mut self) -> Result<Vec<&'g str>> {
        let mut words = Vec::new();
        let mut todo = vec![Symbol::from(self.grammar.start())];
        let (mut recursive_choices, mut empty_rules) = (0, 0);
        while let Some(symbol) = todo.pop() {
            // Empty rules count as words here, since a tree of them can be exponentially large.
            Limit::SentenceWords.check(words.len().max(empty_rules / 100), self.max_words)?;
            let Symbol::Nonterminal(nonterminal) = symbol else {
                words.push(self.grammar.name(symbol));
                continue;
            };
            let recursive = self.recursive[nonterminal.index()];
            recursive_choices += usize::from(recursive);
            let rule = match self.smallest[nonterminal.index()] {
                Some(rule) if recursive && recursive_choices > WIND_DOWN_AFTER => rule,
                _ => self.draw(nonterminal.0),
            };
            let rhs = self.grammar.rule(rule).rhs;
            empty_rules += usize::from(rhs.is_empty());
            todo.extend(rhs.iter().rev());
        }
        Ok(words)
    }

    fn draw(&mut self, nonterminal: u32) -> RuleId {
        let rules = &self.rules[nonterminal];
        let point = self.random.f64() * rules[rules.len() - 1].1;
        rules[rules.partition_point(|&(_, total)| total <= point).min(rules.len() - 1)].0
    }
}

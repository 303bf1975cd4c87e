//! What a machine is, and what it gave up.

use lcfst::approx::{Bound, Fidelity, Loss, Machine, Options, compile_fst};
use lcfst::grammar::Grammar;
use lcfst::{Limits, Size};
use serde_json::{Value, json};

use super::facts::{Facts, modest, number, percent};
use crate::advice;
use crate::judge::Judge;

const SAMPLES: usize = 1000;
const EXAMPLES: usize = 5;

impl Facts {
    pub fn machine(&mut self, machine: &Machine, limits: &Limits) {
        let statistics = machine.statistics();
        self.add("words", statistics.words);
        self.add("word_classes", statistics.word_classes);
        self.add("network_states", statistics.states);
        self.add("network_arcs", statistics.arcs);
        self.add("weighted", machine.is_weighted());
        self.add("tags", machine.tags().map_or(0, |tags| tags.len()));
        self.add("semiring", format!("{:?}", machine.semiring()).to_lowercase());
        if machine.ignores_case() {
            self.add("ignores_case", true);
        }
        if !machine.dropped_features().is_empty() {
            self.add_list("dropped_features", machine.dropped_features().to_vec(), " ");
        }
        self.bound(machine, limits);
    }

    fn language(&mut self, fidelity: Fidelity, bound: Bound) {
        let name = match fidelity {
            Fidelity::Subset => "subset",
            Fidelity::Superset => "superset",
            Fidelity::Exact => "exact",
            Fidelity::Neither => "neither",
            _ => "unknown",
        };
        self.add_as("language", name.into(), &advice::describe(fidelity, bound));
        let bound = match bound {
            Bound::Depth(depth) => Some(("depth", depth)),
            Bound::Repeats(most) => Some(("repeats", most)),
            Bound::Keep(keep) => Some(("keep", keep)),
            _ => None,
        };
        self.json.extend(bound.map(|(key, value)| (key.to_owned(), value.into())));
    }

    pub fn bound(&mut self, machine: &Machine, limits: &Limits) {
        self.language(machine.fidelity(), machine.bound());
        if machine.fidelity() == Fidelity::Subset {
            self.loss(machine, limits);
        }
        match machine.estimate(&modest(limits)) {
            Ok(size) => self.size("explicit_estimate", size),
            Err(_) => {
                self.add_as("explicit_estimate", Value::Null, "too large to count");
                self.leave_out("explicit_estimate", "counting the stacks would pass a limit");
            }
        }
    }

    pub fn fst(&mut self, machine: &Machine, size: Size) {
        self.add("kind", "fst");
        self.add("states", number(size.states));
        self.add("arcs", number(size.arcs));
        self.add("words", machine.words().len());
        self.add("weighted", machine.is_weighted());
        self.add("tags", machine.tags().map_or(0, |tags| tags.len()));
    }

    /// The machine that `compile` makes with these options. Of the two supersets, that is the explicit one.
    pub fn compiled(
        &mut self,
        grammar: &Grammar,
        options: &Options,
        judge: impl Fn() -> lcfst::Result<Judge>,
    ) -> lcfst::Result<Machine> {
        let limits = &options.limits;
        let (machine, fidelity) = if options.bound == Bound::Superset {
            let explicit = compile_fst(grammar, options)?;
            self.language(explicit.fidelity, explicit.bound);
            self.size("explicit_size", explicit.size);
            let machine = Machine::from_fst(&explicit.fst, explicit.semiring, limits)?;
            let wildcard = grammar.wildcard().map(|word| grammar.name(word));
            (wildcard.into_iter().fold(machine, Machine::with_wildcard), explicit.fidelity)
        } else {
            let machine = Machine::compile(grammar, options)?;
            self.bound(&machine, limits);
            let fidelity = machine.fidelity();
            (machine, fidelity)
        };
        if let Fidelity::Superset | Fidelity::Neither = fidelity {
            self.precision(&machine, &judge()?, limits);
        }
        Ok(machine)
    }

    pub fn coverage(&mut self, machine: &Machine, corpus: &[String], limits: &Limits) -> lcfst::Result<()> {
        let accepted = corpus.len() - rejected(machine, corpus.iter().map(String::as_str).collect(), limits)?.len();
        let share = accepted as f64 / corpus.len() as f64;
        self.add_as("corpus_accepted", accepted.into(), &format!("{accepted}, or {}", percent(share)));
        self.json.insert("corpus_share".to_owned(), share.into());
        Ok(())
    }

    fn size(&mut self, key: &str, size: Size) {
        self.add_as(key, json!({"states": number(size.states), "arcs": number(size.arcs)}), &size.to_string());
    }

    fn loss(&mut self, machine: &Machine, limits: &Limits) {
        let Some(Loss { sentence, fewest_words, .. }) = machine.shortest_loss(limits) else {
            return self.add_as("shortest_lost", Value::Null, "none: every sentence has a parse within the bound");
        };
        let floor = format!("none of under {fewest_words} words is lost");
        let text = match &sentence {
            Some(words) if words.len() == fewest_words => words.join(" "),
            Some(words) => format!("{} (perhaps not the shortest, but {floor})", words.join(" ")),
            None => format!("not found; {floor}"),
        };
        self.add_as(
            "shortest_lost",
            json!({"sentence": sentence.as_ref().map(|it| it.join(" ")), "fewest_words": fewest_words}),
            &text,
        );
        if sentence.is_none() {
            self.leave_out("shortest_lost", "the search ran out of work before it found a sentence");
        }
    }

    fn precision(&mut self, machine: &Machine, judge: &Judge, limits: &Limits) {
        let found = match machine.precision(SAMPLES, 0, limits, |sentence| judge.accepts(sentence)) {
            Ok(found) => found,
            Err(error) => return self.add_as("precision", Value::Null, &format!("unknown: {error}")),
        };
        let share = found.grammatical as f64 / found.sampled as f64;
        let text = format!("{} of {} random sentences are grammatical", percent(share), found.sampled);
        self.add_as("precision", share.into(), &text);
        self.json.insert("precision_sample".to_owned(), found.sampled.into());
        let examples: Vec<_> = found.ungrammatical.iter().take(EXAMPLES).map(|words| words.join(" ")).collect();
        let text = if examples.is_empty() {
            "none found".to_owned()
        } else {
            format!("for example:\n    {}", examples.join("\n    "))
        };
        self.add_as("ungrammatical", examples.into(), &text);
    }
}

pub fn rejected<'c>(machine: &Machine, sentences: Vec<&'c str>, limits: &Limits) -> lcfst::Result<Vec<&'c str>> {
    let (mut matcher, mut rejected) = (machine.matcher(limits), Vec::new());
    for sentence in sentences {
        rejected.extend((!matcher.check(sentence)?.is_accepted()).then_some(sentence));
    }
    Ok(rejected)
}

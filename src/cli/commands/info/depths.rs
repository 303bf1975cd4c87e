//! What each depth costs and keeps.

use lcfst::Error;
use lcfst::approx::{Bound, Machine, Options, survey_depths, weight_kept};
use lcfst::grammar::Grammar;
use lcfst::parse::{Algorithm, Parser};
use serde_json::json;

use super::facts::{Facts, number, percent};

const DEPTHS_SHOWN: u32 = 8;

impl Facts {
    pub fn depths(&mut self, grammar: &Grammar, options: &Options, corpus: &[String]) -> lcfst::Result<()> {
        let deepest =
            if let Bound::Depth(depth) = options.bound { depth.clamp(DEPTHS_SHOWN, 1000) } else { DEPTHS_SHOWN };
        let survey = survey_depths(grammar, options, deepest)?;
        self.add("least_depth", survey.least);
        self.add_as(
            "exact_depth",
            survey.exact.into(),
            &survey.exact.map_or("none".to_owned(), |depth| depth.to_string()),
        );

        if survey.sizes.is_empty() {
            self.json.insert("depths".to_owned(), json!([]));
            self.leave_out("depths", "too many categories are left-recursive together; --max-rules raises the limit");
            return Ok(());
        }
        let kept = match grammar.is_weighted().then(|| weight_kept(grammar, options, survey.sizes.len() as u32)) {
            // That there is no total has been said.
            None | Some(Err(Error::Diverges(_))) => None,
            Some(kept) => kept.inspect_err(|error| self.leave_out("probability", error)).ok(),
        };
        let mut uncovered = grammatical(grammar, options, corpus)?;
        let grammatical = uncovered.len();
        let (mut rows, mut text) = (Vec::new(), "the explicit machine before minimizing, estimated:".to_owned());
        for (depth, size) in (1..).zip(&survey.sizes) {
            let fits = size.fits(&options.limits);
            let mut row =
                json!({"depth": depth, "states": number(size.states), "arcs": number(size.arcs), "fits": fits});
            text += &format!("\n    depth {depth}: {size}{}", if fits { "" } else { " (past the limits)" });
            if !corpus.is_empty() {
                uncovered = rejected(grammar, &options.clone().bound(Bound::Depth(depth)), uncovered)?;
                let covered = grammatical - uncovered.len();
                let share = covered as f64 / corpus.len() as f64;
                (row["corpus_accepted"], row["corpus_share"]) = (covered.into(), share.into());
                text += &format!("; {} of the corpus", percent(share));
            }
            if let Some(kept) = kept.as_ref().map(|kept| kept[depth as usize - 1]) {
                row["probability"] = kept.into();
                text += &format!("; {} of the probability", percent(kept));
            }
            rows.push(row);
        }
        self.add_as("depths", rows.into(), &text);
        Ok(())
    }
}

/// No depth accepts the others.
fn grammatical<'c>(grammar: &Grammar, options: &Options, corpus: &'c [String]) -> lcfst::Result<Vec<&'c str>> {
    let mut good = Vec::new();
    if !corpus.is_empty() {
        let parser = Parser::new(grammar, Algorithm::Earley, &options.limits)?;
        for sentence in corpus {
            good.extend(parser.accepts(sentence)?.then_some(sentence.as_str()));
        }
    }
    Ok(good)
}

fn rejected<'c>(grammar: &Grammar, options: &Options, sentences: Vec<&'c str>) -> lcfst::Result<Vec<&'c str>> {
    if sentences.is_empty() {
        return Ok(sentences);
    }
    super::machine::rejected(&Machine::compile(grammar, options)?, sentences, &options.limits)
}

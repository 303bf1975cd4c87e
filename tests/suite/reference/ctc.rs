//! CTC by its definition: every path through the frames, and every way to read what it spells as words.

use std::collections::HashMap;

use lcfst::approx::StdFst;
use rustfst::prelude::{CoreFst, ExpandedFst, Semiring};

/// A table of tokens, and how a word looks when its tokens are written one after another.
#[derive(Clone, Copy, Debug)]
pub struct Table {
    pub tokens: &'static [&'static str],
    pub blank: usize,
    /// The token that must stand between two words, and may be repeated or stand at either end.
    pub separator: Option<usize>,
    /// One that may stand between words, and means nothing there.
    pub filler: Option<usize>,
    /// The word that some tokens spell, if they have the marks of one whole word.
    pub word: fn(&[&str]) -> Option<String>,
}

pub const TABLES: [Table; 5] = [
    Table {
        tokens: &["<pad>", "|", "A", "B", "AB"],
        blank: 0,
        separator: Some(1),
        filler: None,
        word: |it| Some(it.concat().to_lowercase()),
    },
    Table {
        tokens: &["▁", "▁a", "a", "b", "aa", "<blk>"],
        blank: 5,
        separator: None,
        filler: Some(0),
        word: |it| it.concat().strip_prefix('▁').map(str::to_owned),
    },
    Table {
        tokens: &["[PAD]", "a", "ab", "##a", "##b"],
        blank: 0,
        separator: None,
        filler: None,
        word: |it| (0..it.len()).all(|at| it[at].starts_with("##") == (at > 0)).then(|| it.concat().replace("##", "")),
    },
    Table {
        tokens: &["<blank>", "a@@", "a", "b", "aa"],
        blank: 0,
        separator: None,
        filler: None,
        word: |it| {
            (0..it.len()).all(|at| it[at].ends_with("@@") == (at + 1 < it.len())).then(|| it.concat().replace("@@", ""))
        },
    },
    Table { tokens: &["a", "b", "<blk>"], blank: 2, separator: None, filler: None, word: |it| Some(it.concat()) },
];

impl Table {
    /// The log probability of the best path for each row of these words.
    pub fn best_scores(&self, frames: &[Vec<f64>], words: &[&str]) -> HashMap<String, f64> {
        let (width, mut by_tokens) = (self.tokens.len(), HashMap::new());
        for number in 0..width.pow(frames.len() as u32) {
            let mut path = Vec::from_iter((0..frames.len()).map(|frame| number / width.pow(frame as u32) % width));
            let score: f64 = frames.iter().zip(&path).map(|(frame, &token)| frame[token]).sum();
            path.dedup();
            path.retain(|&token| token != self.blank);
            keep_greater(&mut by_tokens, path, score);
        }
        let mut by_sentence = HashMap::new();
        for (tokens, score) in by_tokens {
            self.readings(&tokens, words)
                .into_iter()
                .for_each(|it| keep_greater(&mut by_sentence, it.join(" "), score));
        }
        by_sentence
    }

    fn readings(&self, tokens: &[usize], words: &[&str]) -> Vec<Vec<String>> {
        match tokens {
            [] => return vec![vec![]],
            [first, rest @ ..] if Some(*first) == self.separator => return self.readings(rest, words),
            _ => {}
        }
        let mut readings = if Some(tokens[0]) == self.filler { self.readings(&tokens[1..], words) } else { Vec::new() };
        for (own, rest) in (1..=tokens.len()).map(|length| tokens.split_at(length)) {
            let is_apart = self.separator.is_none_or(|separator| rest.first().is_none_or(|&next| next == separator));
            let word = (self.word)(&Vec::from_iter(own.iter().map(|&token| self.tokens[token])));
            if let Some(word) = word.filter(|word| is_apart && words.contains(&&**word)) {
                readings.extend(self.readings(rest, words).into_iter().map(|rest| [vec![word.clone()], rest].concat()));
            }
        }
        readings
    }
}

fn keep_greater<K: Eq + std::hash::Hash>(scores: &mut HashMap<K, f64>, key: K, score: f64) {
    let best = scores.entry(key).or_insert(score);
    *best = best.max(score);
}

/// The score of the best path through a decoding graph, whose input labels are the tokens plus one.
pub fn best_score_in_graph(graph: &StdFst, frames: &[Vec<f64>]) -> Option<f64> {
    let states = 0..graph.num_states();
    let arcs = Vec::from_iter(states.clone().flat_map(|state| {
        Vec::from_iter(
            graph
                .get_trs(state as u32)
                .unwrap()
                .iter()
                .map(|arc| (state, arc.ilabel as usize, f64::from(*arc.weight.value()), arc.nextstate as usize)),
        )
    }));
    let close = |mut scores: Vec<f64>| loop {
        let before = scores.clone();
        arcs.iter()
            .filter(|arc| arc.1 == 0)
            .for_each(|&(from, _, cost, to)| scores[to] = scores[to].max(scores[from] - cost));
        if scores == before {
            return scores;
        }
    };
    let start = graph.start()? as usize;
    let mut scores = close(states.clone().map(|state| if state == start { 0.0 } else { f64::NEG_INFINITY }).collect());
    for frame in frames {
        let mut next = vec![f64::NEG_INFINITY; scores.len()];
        for &(from, label, cost, to) in arcs.iter().filter(|arc| arc.1 != 0) {
            next[to] = next[to].max(scores[from] + frame[label - 1] - cost);
        }
        scores = close(next);
    }
    let ended =
        states.filter_map(|state| Some(scores[state] - f64::from(*graph.final_weight(state as u32).unwrap()?.value())));
    ended.filter(|score| score.is_finite()).max_by(f64::total_cmp)
}

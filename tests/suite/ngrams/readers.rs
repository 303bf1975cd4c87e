//! Plain readers of the two kinds of file, which check what other tools require of them.

use std::collections::{BTreeMap, HashMap, HashSet};

/// Each n-gram with its probability and its back-off weight.
pub struct Arpa {
    pub order: usize,
    pub ngrams: BTreeMap<Vec<String>, (f64, f64)>,
}

fn owned(words: &[&str]) -> Vec<String> {
    words.iter().map(|&word| word.to_owned()).collect()
}

impl Arpa {
    pub fn read(bytes: &[u8]) -> Self {
        let text = std::str::from_utf8(bytes).unwrap();
        let mut sections =
            text.strip_prefix("\\data\\\n").unwrap().strip_suffix("\n\n\\end\\\n").unwrap().split("\n\n");
        let header = Vec::from_iter(sections.next().unwrap().lines());
        let power = |field: &str| if field == "-99" { 0.0 } else { 10f64.powf(field.parse().unwrap()) };
        let mut ngrams = BTreeMap::new();
        for (order, announced) in (1..).zip(&header) {
            let mut lines = sections.next().unwrap().lines();
            assert_eq!(lines.next().unwrap(), format!("\\{order}-grams:"));
            assert_eq!(*announced, format!("ngram {order}={}", lines.clone().count()));
            for line in lines {
                let fields = Vec::from_iter(line.split('\t'));
                let words = owned(&Vec::from_iter(fields[1].split(' ')));
                assert!(words.len() == order && fields.len() <= if order < header.len() { 3 } else { 2 }, "{line}");
                assert!(order == 1 || ngrams.contains_key(&words[1..]) && ngrams.contains_key(&words[..order - 1]));
                assert!(ngrams.insert(words, (power(fields[0]), fields.get(2).map_or(1.0, |it| power(it)))).is_none());
            }
        }
        assert!(sections.next().is_none() && ngrams[&owned(&["<s>"])].0 == 0.0);
        Self { order: header.len(), ngrams }
    }

    /// With `</s>`, and without `<s>`.
    pub fn words(&self) -> Vec<&str> {
        self.ngrams.keys().filter(|words| words.len() == 1 && words[0] != "<s>").map(|words| &*words[0]).collect()
    }

    pub fn has(&self, history: &[&str], word: &str) -> bool {
        self.ngrams.contains_key(&owned(&[history, &[word]].concat()))
    }

    pub fn probability(&self, history: &[&str], word: &str) -> f64 {
        match self.ngrams.get(&owned(&[history, &[word]].concat())) {
            Some(&(probability, _)) => probability,
            None if history.is_empty() => 0.0,
            None => self.ngrams.get(&owned(history)).map_or(1.0, |it| it.1) * self.probability(&history[1..], word),
        }
    }

    /// Any history that is not listed has the probabilities of one that is.
    #[track_caller]
    pub fn assert_sums_to_one(&self) {
        let listed = self.ngrams.keys().filter(|words| words.len() < self.order);
        let words = self.words();
        for history in listed.map(|words| Vec::from_iter(words.iter().map(String::as_str))).chain([vec![]]) {
            let sum: f64 = words.iter().map(|word| self.probability(&history, word)).sum();
            assert!((sum - 1.0).abs() < 1e-6, "behind {history:?} the sum is {sum}");
        }
    }
}

/// An FST in AT&T's text. An arc that writes nothing is taken only where no other fits.
pub struct BackoffFst {
    /// For a state and an output, the next state and the probability. A final weight is an arc for `</s>`.
    arcs: HashMap<(u32, String), (u32, f64)>,
    start: u32,
}

impl BackoffFst {
    /// `backoff` is what an arc reads when it backs off.
    pub fn read(bytes: &[u8], backoff: &str) -> Self {
        let (text, mut arcs) = (std::str::from_utf8(bytes).unwrap(), HashMap::new());
        let probability = |cost: &[&str]| cost.first().map_or(1.0, |cost| (-cost.parse::<f64>().unwrap()).exp());
        for line in text.lines() {
            let (from, to, word, cost) = match Vec::from_iter(line.split('\t'))[..] {
                [from, to, input, output, ref cost @ ..] => {
                    assert_eq!(input, if output == "<eps>" { backoff } else { output });
                    assert!(!["<s>", "</s>"].contains(&input));
                    (from, to, output, probability(cost))
                }
                [state, ref cost @ ..] => (state, state, "</s>", probability(cost)),
                [] => unreachable!(),
            };
            assert!(arcs.insert((from.parse().unwrap(), word.to_owned()), (to.parse().unwrap(), cost)).is_none());
        }
        Self { arcs, start: text.split(['\t', '\n']).next().unwrap().parse().unwrap() }
    }

    fn step(&self, state: u32, word: &str) -> Option<(u32, f64)> {
        self.arcs.get(&(state, word.to_owned())).copied().or_else(|| {
            let &(shorter, weight) = self.arcs.get(&(state, "<eps>".to_owned()))?;
            self.step(shorter, word).map(|(next, probability)| (next, weight * probability))
        })
    }

    /// Follows every start of a sentence, as far as it leads to a new pair of a state and a history.
    #[track_caller]
    pub fn assert_agrees_with(&self, arpa: &Arpa) {
        let (mut open, words) = (vec![(self.start, vec!["<s>"])], arpa.words());
        let mut seen = HashSet::new();
        while let Some((state, history)) = open.pop() {
            let mut sum = 0.0;
            for &word in &words {
                let (step, expected) = (self.step(state, word), arpa.probability(&history, word));
                let found = step.map_or(0.0, |(_, probability)| probability);
                assert!((found - expected).abs() <= 1e-5 * expected, "{history:?} {word}: {found}, not {expected}");
                sum += found;
                let mut longer = [&history[..], &[word]].concat();
                // A history that is not listed is as good as its suffix.
                while !longer.is_empty() && (longer.len() >= arpa.order || !arpa.has(&longer[..longer.len() - 1], word))
                {
                    longer.remove(0);
                }
                let next = step.filter(|_| word != "</s>").map(|(next, _)| (next, longer));
                open.extend(next.filter(|next| seen.insert(next.clone())));
            }
            assert!((sum - 1.0).abs() < 1e-5, "behind {history:?} the sum is {sum}");
        }
    }
}

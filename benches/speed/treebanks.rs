//! The treebank grammars, and others of their kind that are made from them.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use crate::timing::{Result, write_lines};

/// Each rule with a count or a weight. A word keeps its quotes.
type Counts = BTreeMap<(String, Vec<String>), f64>;

const START: &str = "TOP";

/// A grammar in the form that the plain parser reads too, with sentences for it.
#[derive(Clone)]
pub struct Treebank {
    pub name: String,
    rules: Counts,
    pub sentences: Vec<String>,
}

impl Treebank {
    pub fn read(folder: &Path, name: &str) -> Result<Self> {
        let mut rules = Counts::new();
        for line in fs::read_to_string(folder.join(format!("{name}.pcfg")))?.lines() {
            let [lhs, _, rhs @ .., weight] = &Vec::from_iter(line.split(' ').map(str::to_owned))[..] else { continue };
            rules.insert((lhs.clone(), rhs.to_vec()), weight.trim_matches(['[', ']']).parse()?);
        }
        let sentences = fs::read_to_string(folder.join(format!("{name}.txt")))?.lines().map(str::to_owned).collect();
        Ok(Self { name: name.to_owned(), rules, sentences })
    }

    /// Writes the grammar, with the start first and each category's weights adding up to one.
    pub fn write(&self, path: &str) -> Result<()> {
        let mut totals = BTreeMap::<&str, f64>::new();
        self.rules.iter().for_each(|((lhs, _), count)| *totals.entry(lhs).or_default() += count);
        let mut rules = Vec::from_iter(&self.rules);
        rules.sort_by_key(|((lhs, _), _)| lhs != START);
        let line = |((lhs, rhs), count): (&(String, Vec<String>), &f64)| {
            format!("{lhs} -> {} [{:.10}]", rhs.join(" "), count / totals[lhs.as_str()])
        };
        write_lines(path, rules.into_iter().map(line))
    }

    pub fn rules(&self) -> usize {
        self.rules.len()
    }

    pub fn shuffled(&self) -> Vec<String> {
        let mut random = fastrand::Rng::with_seed(1);
        reordered(&self.sentences, |words| random.shuffle(words))
    }

    pub fn mirrored(&self) -> Self {
        let mirror = |((lhs, rhs), count): (&(String, Vec<String>), &f64)| {
            ((lhs.clone(), rhs.iter().rev().cloned().collect()), *count)
        };
        let (rules, sentences) =
            (self.rules.iter().map(mirror).collect(), reordered(&self.sentences, |it| it.reverse()));
        Self { name: format!("{}, mirrored", self.name), rules, sentences }
    }

    /// Binary rules, whose new categories remember the parent and one sibling.
    pub fn markovized(&self) -> Self {
        let mut rules = Counts::new();
        for ((lhs, rhs), count) in &self.rules {
            let (mut head, mut rest) = (lhs.clone(), &rhs[..]);
            while let [first, _, _, ..] = rest {
                let next = format!("{lhs}_after_{first}");
                *rules.entry((std::mem::replace(&mut head, next.clone()), vec![first.clone(), next])).or_default() +=
                    count;
                rest = &rest[1..];
            }
            *rules.entry((head, rest.to_vec())).or_default() += count;
        }
        Self { name: format!("{}, markovized", self.name), rules, ..self.clone() }
    }

    /// With rare new rules, each an old one with one symbol replaced.
    pub fn tenfold(&self) -> Self {
        let (mut rules, mut random) = (self.rules.clone(), fastrand::Rng::with_seed(1));
        let long = Vec::from_iter(self.rules.keys().filter(|(_, rhs)| rhs.len() > 1));
        let symbols = Vec::from_iter(long.iter().flat_map(|(_, rhs)| rhs));
        while rules.len() < 10 * self.rules.len() {
            let (lhs, mut rhs) = long[random.usize(..long.len())].clone();
            let at = random.usize(..rhs.len());
            rhs[at].clone_from(symbols[random.usize(..symbols.len())]);
            rules.entry((lhs, rhs)).or_insert(1e-5);
        }
        Self { name: format!("{}, tenfold", self.name), rules, ..self.clone() }
    }

    /// Counted from the trees over their tags, with categories such as `NP-SBJ`.
    pub fn with_function_tags(folder: &Path) -> Result<Self> {
        let (mut rules, mut sentences) = (Counts::new(), Vec::new());
        let spell = |c: char| if c.is_ascii_alphanumeric() { c.to_string() } else { format!("_{:x}", c as u32) };
        for line in fs::read_to_string(folder.join("trees.txt"))?.lines() {
            let (mut open, mut tags) = (vec![(START, Vec::new())], Vec::new());
            for token in line.split_whitespace() {
                if let Some(label) = token.strip_prefix('(') {
                    open.push((label, Vec::new()));
                    continue;
                }
                if let Some((tag, children)) = open.last_mut().filter(|(tag, _)| *tag != "-NONE-") {
                    tags.push(*tag);
                    children.push(format!("\"{tag}\""));
                }
                for _ in token.matches(')') {
                    // A phrase of nothing but traces leaves no rule.
                    let Some((label, children)) = open.pop().filter(|(_, children)| !children.is_empty()) else {
                        continue;
                    };
                    let plain = label.split(['-', '=']).filter(|part| part.parse::<u32>().is_err()).collect::<Vec<_>>();
                    let name: String = "X".chars().chain(plain.join("-").chars()).map(spell).collect();
                    *rules.entry((name.clone(), children)).or_default() += 1.0;
                    open.last_mut().ok_or("a tree has too many brackets")?.1.push(name);
                }
            }
            *rules.entry((START.to_owned(), open.swap_remove(0).1)).or_default() += 1.0;
            sentences.extend((tags.len() <= 40).then(|| tags.join(" ")));
        }
        Ok(Self {
            name: "with function tags".to_owned(),
            rules,
            sentences: sentences.into_iter().step_by(10).collect(),
        })
    }

    /// All categories are left-recursive together, and the lines are random words.
    pub fn random(categories: usize, count: usize, length: usize) -> Self {
        let (mut rules, mut random) = (Counts::new(), fastrand::Rng::with_seed(1));
        let name = |number: usize| if number == 0 { START.to_owned() } else { format!("C{number}") };
        for word in (0..50).cycle().take(150) {
            rules.insert((name(random.usize(..categories)), vec![format!("\"w{word}\"")]), 1.0);
        }
        while rules.len() < count {
            let rhs = (0..random.usize(2..=4)).map(|_| name(random.usize(..categories))).collect();
            rules.insert((name(random.usize(..categories)), rhs), f64::from(random.u8(1..=5)));
        }
        let mut line = || Vec::from_iter((0..length).map(|_| format!("w{}", random.usize(..50)))).join(" ");
        Self { name: format!("random, {categories} categories"), rules, sentences: (0..10).map(|_| line()).collect() }
    }
}

fn reordered(sentences: &[String], mut reorder: impl FnMut(&mut [&str])) -> Vec<String> {
    let each = |sentence: &String| {
        let mut words: Vec<&str> = sentence.split(' ').collect();
        reorder(&mut words);
        words.join(" ")
    };
    sentences.iter().map(each).collect()
}

//! The options that belong to single steps, and finding what they name in a grammar.

use std::collections::HashMap;
use std::ops::Range;
use std::path::PathBuf;

use clap::ValueEnum;
use lcfst::grammar::{Grammar, RuleId, Symbol};
use lcfst::lcfg::{Anchor, Corners, Lexicalization};
use lcfst::semiring::Semiring;
use lcfst::transform::{PaullOrder, Selection};
use lcfst::{Error, Result};

use super::steps::Step;
use crate::failure::{Failure, Outcome};

#[derive(clap::Args)]
#[command(next_help_heading = "For single steps")]
pub struct Choices {
    /// A rule for glct, slct, right-corner, speculate, fold or unfold, as "A -> B 'c' D". Brackets mark
    /// what to fold, unfold or speculate on: "A -> [B 'c'] D". May be repeated
    #[arg(long = "rule", value_name = "RULE", value_parser = chosen_rule)]
    rules: Vec<ChosenRule>,
    /// A symbol for glct, right-corner or speculate to hoist, with a word in quotes. May be repeated
    #[arg(long = "corner", value_name = "SYMBOL", allow_hyphen_values = true)]
    corners: Vec<String>,
    /// Let glct, slct, right-corner and speculate write every rule of their definitions
    #[arg(long)]
    no_filters: bool,
    /// The order of the nonterminals for paull [default: best]
    #[arg(long, value_name = "ORDER")]
    ordering: Option<Ordering>,
    /// The second grammar for union and concatenate
    #[arg(long, value_name = "GRAMMAR")]
    pub with: Option<PathBuf>,
    /// What homomorphism puts in place of a word, which may be nothing. May be repeated
    #[arg(long = "map", value_name = "WORD=WORDS", value_parser = image, allow_hyphen_values = true)]
    images: Vec<(String, String)>,
    /// The step dimension keeps the trees whose dimension is below this
    #[arg(long, value_name = "D", value_parser = clap::value_parser!(u32).range(1..))]
    pub dimension: Option<u32>,
    /// The corners that lexicalize follows [default: those that give the smaller result]
    #[arg(id = "side", long = "corners", value_name = "SIDE")]
    side: Option<Side>,
    /// Where lexicalize gives an auxiliary tree its word [default: cheapest]
    #[arg(long, value_name = "LEAF")]
    anchor: Option<Leaf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Side {
    /// First children, for right auxiliary trees
    Left,
    /// Last children, for left auxiliary trees
    Right,
}

#[derive(Clone, Copy, ValueEnum)]
enum Leaf {
    /// At the leaf with the fewest trees
    Cheapest,
    /// Next to the foot
    Nearest,
}

#[derive(Clone, Copy, ValueEnum)]
enum Ordering {
    /// The most left corners first
    Best,
    /// By name
    Lexicographic,
    /// The fewest left corners first
    Worst,
}

#[derive(Clone)]
struct ChosenRule {
    text: String,
    /// The left side, and then the right.
    symbols: Vec<String>,
    marks: Vec<Range<usize>>,
}

impl Choices {
    /// Fails on a step that lacks its option, and on an option that no step reads.
    pub fn check(&self, steps: &[Step]) -> Outcome<()> {
        use Step::*;
        let options: [(_, _, &[Step], &[Step]); 10] = [
            ("--rule", !self.rules.is_empty(), &[Fold, Unfold], &[Glct, Slct, RightCorner, Speculate]),
            ("--rule with brackets", self.has_marks(), &[Fold, Unfold], &[Speculate]),
            ("--corner", !self.corners.is_empty(), &[], &[Glct, RightCorner, Speculate]),
            ("--no-filters", self.no_filters, &[], &[Glct, Slct, RightCorner, Speculate]),
            ("--ordering", self.ordering.is_some(), &[], &[Paull]),
            ("--with", self.with.is_some(), &[Union, Concatenate], &[]),
            ("--map", !self.images.is_empty(), &[Homomorphism], &[]),
            ("--dimension", self.dimension.is_some(), &[Dimension], &[]),
            ("--corners", self.side.is_some(), &[], &[Lexicalize]),
            ("--anchor", self.anchor.is_some(), &[], &[Lexicalize]),
        ];
        for (option, is_given, need, take) in options {
            if let Some(step) = need.iter().find(|step| !is_given && steps.contains(step)) {
                return Err(Failure::Bad(format!("the step {} needs {option}", step.name())));
            }
            if is_given && !need.iter().chain(take).any(|step| steps.contains(step)) {
                let names: Vec<_> = need.iter().chain(take).map(|step| step.name()).collect();
                return Err(Failure::Bad(format!("{option} is for a step that --steps lacks: {}", names.join(", "))));
            }
        }
        Ok(())
    }

    pub fn order(&self) -> PaullOrder {
        match self.ordering {
            None | Some(Ordering::Best) => PaullOrder::Best,
            Some(Ordering::Lexicographic) => PaullOrder::Lexicographic,
            Some(Ordering::Worst) => PaullOrder::Worst,
        }
    }

    pub fn lexicalization(&self) -> Lexicalization {
        let corners = match self.side {
            None => Corners::Smaller,
            Some(Side::Left) => Corners::Left,
            Some(Side::Right) => Corners::Right,
        };
        let anchor = if let Some(Leaf::Nearest) = self.anchor { Anchor::Nearest } else { Anchor::Cheapest };
        Lexicalization::default().corners(corners).anchor(anchor)
    }

    /// Whether the recipe for removing left recursion is left to choose.
    pub fn is_recipe(&self) -> bool {
        self.rules.is_empty() && self.corners.is_empty()
    }

    pub fn selection<W: Semiring>(&self, grammar: &Grammar<W>) -> Result<Selection> {
        let mut selection = Selection::default().filters(!self.no_filters);
        if !self.rules.is_empty() {
            selection = selection.rules(self.find_rules(grammar)?.into_iter().map(|(id, _)| id));
        }
        if !self.corners.is_empty() {
            selection = selection.corners(self.corners.iter().map(|it| find(grammar, it)).collect::<Result<Vec<_>>>()?);
        }
        Ok(selection)
    }

    pub fn has_marks(&self) -> bool {
        self.rules.iter().any(|rule| !rule.marks.is_empty())
    }

    /// The parts that brackets mark. Each rule must have some.
    pub fn parts<W: Semiring>(&self, grammar: &Grammar<W>) -> Result<Vec<(RuleId, Range<usize>)>> {
        if let Some(rule) = self.rules.iter().find(|rule| rule.marks.is_empty()) {
            return Err(Error::Unsupported(format!("--rule {:?} marks nothing with brackets", rule.text)));
        }
        let rules = self.find_rules(grammar)?.into_iter();
        Ok(rules.flat_map(|(id, rule)| rule.marks.iter().map(move |mark| (id, mark.clone()))).collect())
    }

    /// The place of each symbol that brackets mark.
    pub fn places<W: Semiring>(&self, grammar: &Grammar<W>) -> Result<Vec<(RuleId, usize)>> {
        Ok(self.parts(grammar)?.into_iter().flat_map(|(id, part)| part.map(move |at| (id, at))).collect())
    }

    pub fn images<W: Semiring>(&self, grammar: &Grammar<W>) -> Result<HashMap<&str, &str>> {
        let mut images = HashMap::new();
        for (word, image) in &self.images {
            if grammar.find_word(word).is_none() {
                return Err(Error::Unsupported(format!("--map names {word:?}, which is no word of the grammar")));
            }
            if images.insert(word.as_str(), image.as_str()).is_some() {
                return Err(Error::Unsupported(format!("--map names {word:?} twice")));
            }
        }
        Ok(images)
    }

    /// Equal rules are all chosen.
    fn find_rules<W: Semiring>(&self, grammar: &Grammar<W>) -> Result<Vec<(RuleId, &ChosenRule)>> {
        let mut found = Vec::new();
        for chosen in &self.rules {
            let symbols = chosen.symbols.iter().map(|it| find(grammar, it)).collect::<Result<Vec<_>>>()?;
            let before = found.len();
            let equal = grammar.rules().filter(|rule| symbols[0] == rule.lhs.into() && rule.rhs == &symbols[1..]);
            found.extend(equal.map(|rule| (rule.id, chosen)));
            if found.len() == before {
                let hint = "`lcfst transform` with the steps before this one prints its rules";
                return Err(Error::Unsupported(format!("the grammar has no rule {:?}; {hint}", chosen.text)));
            }
        }
        Ok(found)
    }
}

/// A word in quotes, or a nonterminal, or else a word without quotes.
fn find<W: Semiring>(grammar: &Grammar<W>, text: &str) -> Result<Symbol> {
    let word = |text| grammar.find_word(text).map(Symbol::from);
    let quoted = ['\'', '"'].into_iter().find_map(|quote| word(text.strip_prefix(quote)?.strip_suffix(quote)?));
    (quoted.or_else(|| grammar.find_nonterminal(text).map(Symbol::from)).or_else(|| word(text)))
        .ok_or_else(|| Error::Unsupported(format!("the grammar has no symbol {text}")))
}

fn chosen_rule(text: &str) -> Result<ChosenRule, String> {
    let (lhs, rhs) =
        text.split_once("->").filter(|(lhs, _)| lhs.split_whitespace().count() == 1).ok_or("expected A -> B C")?;
    let (mut symbols, mut marks, mut open) = (vec![lhs.trim().to_owned()], Vec::new(), None);
    for token in rhs.split_whitespace() {
        let (opens, token) = token.strip_prefix('[').map_or((false, token), |rest| (true, rest));
        let (closes, token) = token.strip_suffix(']').map_or((false, token), |rest| (true, rest));
        if opens && open.replace(symbols.len() - 1).is_some() {
            return Err("brackets do not nest".into());
        }
        symbols.extend((!token.is_empty()).then(|| token.to_owned()));
        if closes {
            let mark = open.take().ok_or("a ] closes nothing")?..symbols.len() - 1;
            marks.push(Some(mark).filter(|mark| !mark.is_empty()).ok_or("the brackets are empty")?);
        }
    }
    if open.is_some() {
        Err("a [ is not closed".into())
    } else {
        Ok(ChosenRule { text: text.to_owned(), symbols, marks })
    }
}

/// A word has at least one character, which may be `=`.
fn image(text: &str) -> Result<(String, String), String> {
    let (at, _) =
        text.char_indices().skip(1).find(|&(_, c)| c == '=').ok_or("expected WORD=WORDS, or WORD= to drop it")?;
    Ok((text[..at].trim().to_owned(), text[at + 1..].to_owned()))
}

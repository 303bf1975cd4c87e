//! Lexicalized grammars by their definition: random elementary trees, substituted and adjoined as text.

use proptest::collection::vec;
use proptest::prelude::*;

use super::toy::WORDS;

const LABELS: [&str; 2] = ["S", "A"];

#[derive(Clone, Debug)]
pub enum Elementary {
    Word(usize),
    Substitution(usize),
    Foot(usize),
    /// A label, whether it takes auxiliary trees, and the children.
    Node(usize, bool, Vec<Elementary>),
}

use Elementary::*;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Initial,
    Left,
    Right,
}

/// Bracketed trees, in which a foot is a star, each with the words that other elementary trees have brought.
type Derived = Vec<(String, usize)>;

/// Trees that may lack a word, and may wrap.
pub fn any_tree() -> impl Strategy<Value = Elementary> {
    let node = |child: BoxedStrategy<Elementary>, lengths| {
        (0..LABELS.len(), prop::bool::weighted(0.8), vec(child, lengths))
            .prop_map(|(label, takes, it)| Node(label, takes, it))
    };
    let leaf = prop_oneof![3 => (0..2usize).prop_map(Word), 1 => (0..LABELS.len()).prop_map(Substitution)].boxed();
    let child = prop_oneof![3 => leaf.clone(), 2 => node(leaf, 0..=1)].boxed();
    (node(child, 1..=2), prop::option::weighted(0.55, (0..3usize, 0..3usize))).prop_map(|(mut tree, foot)| {
        if let (Node(label, _, children), Some((outer, inner))) = (&mut tree, foot) {
            match children.get_mut(outer) {
                Some(Node(_, _, children)) if inner < 2 => children.insert(inner.min(children.len()), Foot(*label)),
                _ => children.insert(outer.min(children.len()), Foot(*label)),
            }
        }
        tree
    })
}

impl Elementary {
    pub fn text(&self) -> String {
        match self {
            Word(word) => format!("'{}'", WORDS[*word]),
            Substitution(label) => LABELS[*label].to_owned(),
            Foot(label) => format!("{}*", LABELS[*label]),
            Node(label, takes, children) => {
                let children = Vec::from_iter(children.iter().map(Self::text)).join(" ");
                format!("({}{} {children})", LABELS[*label], if *takes { "" } else { "{}" })
            }
        }
    }

    fn leaves(&self) -> Vec<&Self> {
        if let Node(_, _, children) = self { children.iter().flat_map(Self::leaves).collect() } else { vec![self] }
    }

    fn foot(&self) -> Option<usize> {
        self.leaves().iter().position(|leaf| matches!(leaf, Foot(_)))
    }

    fn words(&self) -> usize {
        self.leaves().iter().filter(|leaf| matches!(leaf, Word(_))).count()
    }

    pub fn is_allowed(&self) -> bool {
        self.words() > 0 && self.foot().is_none_or(|at| at == 0 || at + 1 == self.leaves().len())
    }

    fn kind(&self) -> Kind {
        self.foot().map_or(Kind::Initial, |at| if at == 0 { Kind::Right } else { Kind::Left })
    }
}

/// Each derivation from S of at most this many words, as its tree.
pub fn derived(grammar: &[Elementary], words: usize) -> Vec<String> {
    whole(grammar, 0, Kind::Initial, words).into_iter().map(|(text, _)| text).collect()
}

fn whole(grammar: &[Elementary], label: usize, kind: Kind, budget: usize) -> Derived {
    let fits = |tree: &&Elementary| {
        matches!(tree, Node(own, ..) if *own == label) && tree.kind() == kind && tree.words() <= budget
    };
    let derive = |tree: &Elementary| {
        let (own, all) = (tree.words(), expand(grammar, tree, kind, false, budget - tree.words()));
        all.into_iter().map(move |(text, words)| (text, words + own))
    };
    grammar.iter().filter(fits).flat_map(derive).collect()
}

/// `is_behind` says that the node lies on the side of its tree's foot that has no words.
fn expand(grammar: &[Elementary], tree: &Elementary, kind: Kind, is_behind: bool, budget: usize) -> Derived {
    let (label, takes, children) = match tree {
        Word(word) => return vec![(WORDS[*word].to_owned(), 0)],
        Foot(_) => return vec![("*".to_owned(), 0)],
        Substitution(label) => return whole(grammar, *label, Kind::Initial, budget),
        Node(label, takes, children) => (*label, *takes, children),
    };
    let spine = children.iter().position(|child| child.foot().is_some());
    let mut plain = vec![(format!("({}", LABELS[label]), 0)];
    for (at, child) in children.iter().enumerate() {
        let is_behind =
            is_behind || spine.is_some_and(|spine| if kind == Kind::Left { at > spine } else { at < spine });
        plain =
            combine(&plain, |left| expand(grammar, child, kind, is_behind, left), budget, |a, b| format!("{a} {b}"));
    }
    plain.iter_mut().for_each(|(text, _)| text.push(')'));
    let adjoin = |hosts: &Derived, side| {
        let may = takes && !is_behind && (spine.is_none() || side == kind);
        let trees = |left| if may { whole(grammar, label, side, left) } else { Vec::new() };
        combine(hosts, trees, budget, |host, auxiliary| auxiliary.replace('*', host))
    };
    let (left, right) = (adjoin(&plain, Kind::Left), adjoin(&plain, Kind::Right));
    [adjoin(&left, Kind::Right), adjoin(&right, Kind::Left), left, right, plain].concat()
}

fn combine(
    firsts: &Derived,
    seconds: impl Fn(usize) -> Derived,
    budget: usize,
    join: impl Fn(&str, &str) -> String,
) -> Derived {
    let mut all = Vec::new();
    for (first, used) in firsts {
        all.extend(seconds(budget - used).into_iter().map(|(second, more)| (join(first, &second), used + more)));
    }
    all
}

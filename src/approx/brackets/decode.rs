//! From a bracketing back to the full tree.
//!
//! The tokens are read from left to right, with a stack of the phrases that are open. A left corner is named only after
//! its words, so its token wraps all that the open phrase has so far. At the end the parts of long rules are spliced
//! away, and each node is matched with a rule. The text may come from anywhere, so every fault is an error and none a
//! panic.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::notation::{self, FIRST, LAST, LEXICAL, PART, POP, PUSH, TAIL, WORD, unescape};
use crate::grammar::{Grammar, Nonterminal, RuleId, Symbol, Tree, Word};
use crate::semiring::Semiring;
use crate::{Error, Result};

/// The tree that a bracketing stands for. Of equal rules, it has the best.
pub fn decode_brackets<W: Semiring>(grammar: &Grammar<W>, brackets: &str) -> Result<Tree> {
    let mut decoder = Decoder { grammar, nodes: Vec::new(), open: vec![Open::new(PUSH, None)] };
    for (nth, token) in brackets.split_whitespace().enumerate() {
        decoder.token(token).map_err(|cause| malformed(&format!("its token {}, {token}, {cause}", nth + 1)))?;
    }
    match &decoder.open[..] {
        [top] if top.children.len() == 1 && top.last.is_empty() => decoder.tree(top.children[0]),
        _ => Err(malformed("it is not one closed phrase")),
    }
}

fn malformed(cause: &str) -> Error {
    Error::BadFile(format!("the bracketing is no tree of the grammar: {cause}"))
}

#[derive(Clone, Copy)]
enum Child {
    Word(Word),
    Node(usize),
}

/// A phrase whose end has not come. A part of a long rule has no category.
struct Open {
    opener: &'static str,
    category: Option<Nonterminal>,
    children: VecDeque<Child>,
    /// The empty phrases that belong after all its other children.
    last: Vec<Child>,
}

impl Open {
    fn new(opener: &'static str, category: Option<Nonterminal>) -> Self {
        Self { opener, category, children: VecDeque::new(), last: Vec::new() }
    }
}

struct Decoder<'g, W> {
    grammar: &'g Grammar<W>,
    nodes: Vec<(Option<Nonterminal>, VecDeque<Child>)>,
    /// The first of these is no phrase, and only receives the root.
    open: Vec<Open>,
}

impl<W: Semiring> Decoder<'_, W> {
    fn token(&mut self, token: &str) -> Result<(), &'static str> {
        let opened = [TAIL, LEXICAL, PUSH, FIRST, LAST].into_iter().find_map(|it| Some((it, token.strip_prefix(it)?)));
        if token == POP {
            self.close_all(TAIL);
            Some(()).filter(|()| self.open.len() > 1 && self.top().opener != LEXICAL).ok_or("closes nothing")?;
            self.close();
        } else if let Some((opener, name)) = opened {
            match self.name(name)? {
                Ok(category) => self.open.push(Open::new(opener, category)),
                Err(word) if opener == LEXICAL => self.word(word),
                Err(_) => return Err("opens no category"),
            }
        } else if let Some(name) = notation::corner(token) {
            // A word is its own corner.
            if let Ok(category) = self.name(name)? {
                let (children, node) = (std::mem::take(&mut self.top().children), Child::Node(self.nodes.len()));
                self.nodes.push((category, children));
                self.top().children.push_back(node);
            }
        } else {
            self.word(self.grammar.find_word(&unescape(token)).ok_or("is no word")?);
        }
        Ok(())
    }

    /// What a name stands for: a category, or `None` for a part of a long rule, or else a word.
    fn name(&self, name: &str) -> Result<Result<Option<Nonterminal>, Word>, &'static str> {
        let text = unescape(name.strip_prefix(WORD).unwrap_or(name));
        match self.grammar.find_nonterminal(&text).filter(|_| !name.starts_with(WORD)) {
            _ if name == PART => Ok(Ok(None)),
            Some(category) => Ok(Ok(Some(category))),
            None => self.grammar.find_word(&text).map(Err).ok_or("names no category and no word"),
        }
    }

    fn top(&mut self) -> &mut Open {
        self.open.last_mut().expect("the first is never closed")
    }

    fn word(&mut self, word: Word) {
        self.top().children.push_back(Child::Word(word));
        self.close_all(LEXICAL);
    }

    fn close_all(&mut self, opener: &str) {
        while self.top().opener == opener {
            self.close();
        }
    }

    fn close(&mut self) {
        let Open { opener, category, mut children, last } = self.open.pop().expect("one is open");
        children.extend(last.into_iter().rev());
        let node = Child::Node(self.nodes.len());
        self.nodes.push((category, children));
        match opener {
            FIRST => self.top().children.push_front(node),
            LAST => self.top().last.push(node),
            _ => self.top().children.push_back(node),
        }
    }

    /// Splices the parts into their parents, and finds each node's rule.
    fn tree(&self, root: Child) -> Result<Tree> {
        let grammar = self.grammar;
        let mut rules = FxHashMap::<_, RuleId>::default();
        for rule in grammar.rules().filter(|rule| !rule.weight.is_zero()) {
            let best = rules.entry((rule.lhs, rule.rhs)).or_insert(rule.id);
            *best = if rule.weight.as_cost() < grammar.rule(*best).weight.as_cost() { rule.id } else { *best };
        }
        let mut todo = match root {
            Child::Node(root) if self.nodes[root].0 == Some(grammar.start()) => vec![(grammar.start(), root)],
            _ => return Err(malformed("its root is not the start symbol")),
        };
        let mut postorder = Vec::new();
        while let Some((lhs, node)) = todo.pop() {
            let (mut rhs, mut children) = (Vec::new(), Vec::from_iter(self.nodes[node].1.iter().rev().copied()));
            while let Some(child) = children.pop() {
                match child {
                    Child::Word(word) => rhs.push(Symbol::from(word)),
                    Child::Node(node) => match &self.nodes[node] {
                        (None, inner) => children.extend(inner.iter().rev()),
                        &(Some(category), _) => {
                            rhs.push(category.into());
                            todo.push((category, node));
                        }
                    },
                }
            }
            let missing = || {
                let rhs: String = rhs.iter().map(|&symbol| format!(" {}", grammar.spell(symbol))).collect();
                malformed(&format!("there is no rule {} ->{rhs}", grammar.name(lhs)))
            };
            postorder.push(*rules.get(&(lhs, &rhs[..])).ok_or_else(missing)?);
        }
        postorder.reverse();
        Ok(Tree { postorder })
    }
}

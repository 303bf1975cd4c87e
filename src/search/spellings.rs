//! A machine's words as an automaton over their letters, so that one walk finds all words that begin at a place.

use fst::raw::{Builder, Fst, Node, Output};

use super::Writing;
use super::letters::Letters;
use crate::approx::Machine;
use crate::support::Rows;

pub(super) struct Spellings {
    pub writing: Writing,
    pub ignores_case: bool,
    /// From each [key](Letters::key) to its row of `words`.
    keys: Fst<Vec<u8>>,
    words: Rows<u32>,
}

/// The beginning of some keys.
#[derive(Clone, Copy)]
pub(super) struct Prefix<'s> {
    node: Node<'s>,
    output: Output,
}

impl Spellings {
    /// The wildcard has no spelling, since it stands for any.
    pub fn new(machine: &Machine, writing: Writing) -> Self {
        let (mut letters, ignores_case) = (Letters::default(), writing.is_typed || machine.ignores_case());
        let mut keyed = Rows::default();
        for word in machine.words() {
            letters.read(word, writing, ignores_case);
            keyed.push(letters.key.bytes());
        }
        let mut order = Vec::from_iter(keyed.ids().filter(|&word| Some(word) != machine.lexicon.wildcard));
        order.sort_unstable_by_key(|&word| (&keyed[word], word));
        let (mut keys, mut words) = (Builder::memory(), Rows::default());
        for same in order.chunk_by(|&a, &b| keyed[a] == keyed[b]) {
            let row = words.push(same.iter().copied());
            keys.insert(&keyed[same[0]], row.into()).expect("the keys are sorted and distinct");
        }
        Self { writing, ignores_case, keys: keys.into_fst(), words }
    }

    pub fn empty_prefix(&self) -> Prefix<'_> {
        Prefix { node: self.keys.root(), output: Output::zero() }
    }

    /// A prefix with more bytes, if some key still begins so.
    pub fn extended<'s>(&'s self, prefix: Prefix<'s>, bytes: &[u8]) -> Option<Prefix<'s>> {
        bytes.iter().try_fold(prefix, |Prefix { node, output }, &byte| {
            let transition = node.transition(node.find_input(byte)?);
            Some(Prefix { node: self.keys.node(transition.addr), output: output.cat(transition.out) })
        })
    }

    /// The words whose whole key is this prefix.
    pub fn words_of(&self, Prefix { node, output }: Prefix<'_>) -> &[u32] {
        if node.is_final() { &self.words[output.cat(node.final_output()).value() as u32] } else { &[] }
    }
}

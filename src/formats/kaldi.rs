//! Kaldi's `words.txt`, and FSTs whose labels are its ids.
//!
//! ```
//! use lcfst::approx::{Options, compile_fst};
//! use lcfst::formats::{att, kaldi::WordIds, nltk};
//!
//! let machine = compile_fst(&nltk::parse("S -> 'go' 'home'")?, &Options::default())?;
//! let ids = WordIds::read(b"<eps> 0\nhome 7\ngo 20\n", "words.txt")?;
//! let mut text = Vec::new();
//! att::write(&ids.relabel(&machine.fst)?, &mut text)?;
//! assert_eq!(text, b"0\t1\t20\t20\n1\t2\t7\t7\n2\n");
//! # Ok::<(), lcfst::Error>(())
//! ```

use std::sync::Arc;

use rustc_hash::FxHashMap;
use rustfst::prelude::{CoreFst, ExpandedFst, Fst};
use rustfst::{Label, SymbolTable, Tr};

use super::source::SourceText;
use super::vocabulary::Vocabulary;
use crate::approx::StdFst;
use crate::automata::bridge::{self, StdArc};
use crate::{Error, Result};

/// The symbol that Kaldi's lexicon passes on without a sound.
pub(crate) const DISAMBIGUATION: &str = "#0";

/// Whether it is that, or `#1`, `#2` and so on.
pub(super) fn is_disambiguation(word: &str) -> bool {
    word.strip_prefix('#').is_some_and(|number| number.parse::<u32>().is_ok())
}

/// Whether it is a symbol such as `<s>`, `[unk]` or `!SIL`. Recipes give several of those one id.
fn is_mark(word: &str) -> bool {
    word.len() > 1 && word.starts_with(['<', '[', '!', '#'])
}

/// Whether Kaldi has it in `words.txt`, but allows it on no arc as a word.
fn is_reserved(word: &str) -> bool {
    matches!(word, "<s>" | "</s>") || is_disambiguation(word)
}

/// A model's words and their ids, which may have gaps.
#[derive(Clone, Debug)]
pub struct WordIds {
    vocabulary: Vocabulary,
    ids: Vec<Label>,
    by_id: FxHashMap<Label, u32>,
}

impl WordIds {
    /// Reads a word and its id from each line. `name` is what diagnostics call the file.
    pub fn read(bytes: &[u8], name: &str) -> Result<Self> {
        let source = SourceText::decode(bytes, name)?;
        let mut table = Self { vocabulary: Vocabulary::default(), ids: Vec::new(), by_id: FxHashMap::default() };
        for (at, line) in source.lines() {
            let fields: Vec<&str> = line.split_ascii_whitespace().collect();
            let id = fields.get(1).and_then(|id| id.parse::<i32>().ok()).and_then(|id| Label::try_from(id).ok());
            let (&[word, _], Some(id)) = (&fields[..], id) else {
                return Err(source.error(at, "expected a word and its id, a whole number from 0 to 2,147,483,647"));
            };
            let (number, _) = table.vocabulary.words.insert(word);
            table.ids.resize(table.vocabulary.words.len(), id);
            let owner = *table.by_id.entry(id).or_insert(number);
            if table.ids[number as usize] != id {
                return Err(source.error(at, format!("{word} already has the id {}", table.ids[number as usize])));
            }
            let owner = table.vocabulary.words.get(owner);
            if owner != word && !(is_mark(owner) && is_mark(word)) {
                return Err(source.error(at, format!("the id {id} already belongs to {owner}")));
            }
        }
        if table.ids.is_empty() { Err(source.error(0, "the symbol table is empty")) } else { Ok(table) }
    }

    /// Fails with [`Error::MissingWords`] unless it has all these words.
    pub fn check<'w>(&self, words: impl IntoIterator<Item = &'w str>) -> Result<()> {
        self.vocabulary.check(words)
    }

    pub(crate) fn ignore_case(&mut self) {
        self.vocabulary.ignore_case();
    }

    /// An FST with input symbols as one with these ids and no input symbols.
    ///
    /// An acceptor becomes Kaldi's `G`, which must be determinizable. So where several arcs of a state
    /// read one word, each later one lies behind one more `#0`, and an ε-arc reads `#0` too. A
    /// transducer keeps its ε-arcs and its output side.
    pub fn relabel(&self, fst: &StdFst) -> Result<StdFst> {
        if fst.start().is_none() {
            return Err(Error::Unsupported("the machine accepts nothing, and Kaldi refuses an empty FST".into()));
        }
        let (ids, is_transducer) = (self.ids_of_labels(fst)?, bridge::is_transducer(fst));
        let disambiguation = self
            .id(DISAMBIGUATION)
            .filter(|&id| id != 0)
            .ok_or("the machine backs off or is not deterministic, so the table needs the symbol #0");
        let disambiguation = || disambiguation.map_err(|message| Error::Unsupported(message.into()));
        let mut states: Vec<(Vec<StdArc>, Option<f32>)> = vec![(Vec::new(), None); fst.num_states()];
        for state in 0..fst.num_states() {
            let (given, ending) = bridge::state(fst, state as u32);
            states[state].1 = ending;
            let mut arcs: Vec<StdArc> =
                given.iter().map(|arc| Tr { ilabel: ids[&arc.ilabel], ..arc.clone() }).collect();
            if is_transducer {
                states[state].0 = arcs;
                continue;
            }
            arcs.sort_by_key(|arc| arc.ilabel);
            let mut layers = vec![state];
            for (nth, arc) in arcs.chunk_by(|a, b| a.ilabel == b.ilabel).flat_map(|same| same.iter().enumerate()) {
                if arc.ilabel == 0 {
                    states[state].0.push(Tr { ilabel: disambiguation()?, olabel: 0, ..arc.clone() });
                    continue;
                }
                if nth == layers.len() {
                    layers.push(states.len());
                    states.push((Vec::new(), None));
                    states[layers[nth - 1]].0.push(Tr::new(disambiguation()?, 0, 0.0, layers[nth] as u32));
                }
                states[layers[nth]].0.push(Tr { olabel: arc.ilabel, ..arc.clone() });
            }
        }
        let mut relabelled = bridge::build(fst.start(), states.into_iter());
        fst.output_symbols()
            .filter(|_| is_transducer)
            .into_iter()
            .for_each(|it| relabelled.set_output_symbols(it.clone()));
        Ok(relabelled)
    }

    /// Undoes [`relabel`](Self::relabel): an FST with these ids as one with input symbols, where `#0` and its like are ε.
    pub fn label(&self, fst: &StdFst) -> Result<StdFst> {
        let mut symbols = SymbolTable::new();
        let mut states = Vec::new();
        for (arcs, ending) in (0..fst.num_states() as u32).map(|state| bridge::state(fst, state)) {
            let labelled = arcs.iter().map(|arc| {
                let word = self.word(arc.ilabel)?;
                let ilabel = if word.is_empty() || is_disambiguation(word) { 0 } else { symbols.add_symbol(word) };
                Ok(Tr { ilabel, ..arc.clone() })
            });
            states.push((labelled.collect::<Result<_>>()?, ending));
        }
        let mut labelled = bridge::build(fst.start(), states.into_iter());
        labelled.set_input_symbols(Arc::new(symbols));
        fst.output_symbols().into_iter().for_each(|symbols| labelled.set_output_symbols(symbols.clone()));
        Ok(labelled)
    }

    pub(super) fn entries(&self) -> impl Iterator<Item = (&str, Label)> {
        self.vocabulary.words.iter().zip(self.ids.iter().copied())
    }

    pub(super) fn id(&self, word: &str) -> Option<Label> {
        self.vocabulary.find(word).map(|word| self.ids[word as usize])
    }

    /// The word as the table spells it, which can differ only if case is ignored.
    pub(crate) fn spelling<'w>(&'w self, word: &'w str) -> &'w str {
        self.vocabulary.spelling(word)
    }

    /// The word with this id. That of ε is empty.
    pub(super) fn word(&self, id: Label) -> Result<&str> {
        let word = if id == 0 { Some("") } else { self.by_id.get(&id).map(|&word| self.vocabulary.words.get(word)) };
        word.ok_or_else(|| Error::BadFile(format!("it has the id {id}, which the symbol table lacks")))
    }

    /// The id for each input label on an arc.
    fn ids_of_labels(&self, fst: &StdFst) -> Result<FxHashMap<Label, Label>> {
        let words = bridge::input_words(fst)?;
        let ids = self.ids_of(words.iter().map(|&(_, word)| word))?;
        Ok(words.iter().map(|&(label, _)| label).zip(ids).chain([(0, 0)]).collect())
    }

    /// The ids of words that are to stand on arcs.
    pub(crate) fn ids_of<'w>(&self, words: impl Iterator<Item = &'w str>) -> Result<Vec<Label>> {
        let words: Vec<&str> = words.collect();
        if let Some(word) = words.iter().find(|word| is_reserved(word) || self.id(word) == Some(0)) {
            return Err(Error::Unsupported(format!("{word} has its own meaning to Kaldi, and cannot be a word")));
        }
        self.check(words.iter().copied())?;
        let (ids, mut by_id) = (Vec::from_iter(words.iter().filter_map(|word| self.id(word))), FxHashMap::default());
        match ids.iter().copied().zip(&words).find_map(|(id, word)| Some((by_id.insert(id, word)?, word))) {
            Some((first, second)) => Err(Error::Unsupported(format!("{first} and {second} have the same id"))),
            None => Ok(ids),
        }
    }
}

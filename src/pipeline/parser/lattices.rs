//! Parsing a recognizer's lattices, in place of sentences.

use std::path::Path;

use super::{Parsed, Parser, Shared, Wanted};
use crate::Result;
use crate::formats::{Instantiation, lattice};
use crate::parse::Parse;

/// What has come of one lattice.
#[derive(Debug)]
#[non_exhaustive]
pub struct Utterance {
    /// Its key in a Kaldi archive, or the name that an HTK lattice gives itself.
    pub name: Option<String>,
    /// What was wanted of its trees, each of which has the words of its path. It can fail as a sentence can.
    pub parsed: Result<Parsed>,
}

impl Parser {
    /// Parses all paths of each lattice in a file, whose costs add to those of the trees. The file is an FST, a Kaldi
    /// lattice or archive in text or binary form, or an HTK lattice. It is read at once, and each lattice is parsed
    /// when its turn comes. A parser that was made [for lattices](super::ParserOptions::for_lattices) can always do this.
    ///
    /// ```
    /// use lcfst::pipeline::{Config, Wanted};
    ///
    /// let archive = "take1\n0 1 go 1,2\n0 1 no 0,1\n1\n";
    /// let config = Config::default().open_with(move |_| Some(Box::new(archive.as_bytes())));
    /// let parser = config.read("S -> 'go'", "go.cfg")?.parser()?;
    /// let utterance = parser.parse_lattices("heard.txt", Wanted::Best)?.next().unwrap();
    /// assert_eq!((utterance.name.as_deref(), utterance.parsed?.trees()[0].cost()), (Some("take1"), 3.0));
    /// # Ok::<(), lcfst::Error>(())
    /// ```
    pub fn parse_lattices<P: AsRef<Path>>(&self, path: P, wanted: Wanted) -> Result<impl Iterator<Item = Utterance>> {
        wanted.check()?;
        let Shared { engine, config, word_ids, names, .. } = &*self.0;
        let (bytes, options) = (config.read_bytes(path.as_ref())?, config.read_options(Instantiation::default()));
        let is_in_grammar = &|word: &str| names.find_word(word).is_some();
        let labels = lattice::Labels { ids: word_ids.as_deref(), is_in_grammar };
        let lattices =
            lattice::read(&bytes, path.as_ref(), &options, labels).map_err(|error| error.at(path.as_ref()))?;
        Ok(lattices.into_iter().map(move |(name, lattice)| {
            let tree = |parse: &Parse| self.0.tree(parse, parse.path.iter().map(String::as_str));
            let parsed = engine.parse_lattice(&lattice, wanted, tree).map_err(|error| match &name {
                Some(name) => error.within(name.clone()).at(path.as_ref()),
                None => error.at(path.as_ref()),
            });
            Utterance { name, parsed }
        }))
    }
}

//! The items of `lcfst::formats`.

use std::borrow::Cow;
use std::fmt::{Debug, Display};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::str::FromStr;

use lcfst::approx::{Components, Machine, StdFst};
use lcfst::feature::{FeatureGrammar, FeatureStructure};
use lcfst::formats::kaldi::WordIds;
use lcfst::formats::{
    self, DEFAULT_GARBAGE, Dictionary, Encoding, GrammarFile, GrammarFormat, Header, Instantiation, LineBlocks,
    ReadOptions, TreeView, Weights,
};
use lcfst::grammar::{Grammar, Tree};
use lcfst::lcfg::Lcfg;
use lcfst::pda::Pda;
use lcfst::rustfst::SymbolTable;
use lcfst::semiring::Semiring;
use lcfst::{Diagnostic, Error, Limits, Result};

use super::Auto;

functions! {
    formats::parse_grammar(bytes: &[u8], path: impl AsRef<Path>, options: &ReadOptions) -> Result<GrammarFile>;
    formats::read_file(path: &Path, limits: &Limits) -> Result<Vec<u8>>;
    formats::read_grammar(path: impl AsRef<Path>, options: &ReadOptions) -> Result<GrammarFile>;
    formats::att::write(fst: &StdFst, out: impl Write) -> Result<()>;
    formats::att::write_symbols(symbols: &SymbolTable, out: impl Write) -> Result<()>;
    formats::att::write_tag_symbols(symbols: &SymbolTable, out: impl Write) -> Result<()>;
    formats::components::files(components: &Components, ids: Option<&WordIds>) -> Result<Vec<(String, Vec<u8>)>>;
    formats::components::written_to(folder: &Path) -> Vec<PathBuf>;
    formats::dot::write(fst: &StdFst, out: impl Write) -> Result<()>;
    formats::fcfg::parse(text: &str) -> Result<FeatureGrammar>;
    formats::fcfg::parse_structure(text: &str) -> Result<FeatureStructure>;
    formats::fcfg::write(grammar: &FeatureGrammar, out: impl Write) -> Result<()>;
    formats::fsg::write(fst: &StdFst, out: impl Write) -> Result<()>;
    formats::lcf::is_lcf(bytes: &[u8]) -> bool;
    formats::lcf::read(bytes: &[u8]) -> Result<Machine>;
    formats::lcf::write(machine: &Machine, out: impl Write) -> Result<()>;
    formats::lcfg::parse(text: &str) -> Result<Lcfg>;
    formats::lcfg::write(lcfg: &Lcfg, out: impl Write) -> Result<()>;
    formats::nltk::parse(text: &str) -> Result<Grammar>;
    formats::nltk::read(bytes: &[u8], name: &str) -> Result<GrammarFile>;
    formats::nltk::write(grammar: &Grammar, out: impl Write) -> Result<()>;
    formats::openfst::is_fst(bytes: &[u8]) -> bool;
    formats::openfst::read(bytes: &[u8]) -> Result<StdFst>;
    formats::openfst::write(fst: &StdFst, out: impl Write) -> Result<()>;
    formats::pda::draw(pda: &Pda, out: impl Write) -> Result<()>;
    formats::pda::parse(text: &str) -> Result<Pda>;
    formats::pda::read(bytes: &[u8], name: &str) -> Result<(Pda, Vec<Diagnostic>)>;
    formats::pda::write(pda: &Pda, out: impl Write) -> Result<()>;
    formats::text::decode_line(line: &[u8]) -> Cow<'_, str>;
    formats::text::words(sentence: &str) -> impl Iterator<Item = &str>;

    Dictionary::read(bytes: &[u8], name: &str) -> Result<Dictionary>;
    Dictionary::check['w](dictionary: &Dictionary, words: impl IntoIterator<Item = &'w str>) -> Result<()>;

    Encoding::to_utf8(encoding: Encoding, bytes: &[u8]) -> Result<Cow<'_, [u8]>>;

    GrammarFile::check_not_empty(file: &GrammarFile) -> Result<()>;
    GrammarFile::instantiate(file: &mut GrammarFile, options: &ReadOptions) -> Result<bool>;

    GrammarFormat::of_extension(path: &Path) -> Option<GrammarFormat>;
    GrammarFormat::detect(bytes: &[u8], path: &Path) -> GrammarFormat;
    GrammarFormat::is_speech(format: GrammarFormat) -> bool;
    GrammarFormat::write(
        format: GrammarFormat, grammar: &Grammar, header: &Header, limits: &Limits, out: impl Write
    ) -> Result<()>;

    LineBlocks::new[R: Read](reader: R, limits: &Limits) -> Result<LineBlocks<R>>;
    LineBlocks::with_encoding[R: Read](reader: R, encoding: Option<Encoding>, limits: &Limits) -> Result<LineBlocks<R>>;
    LineBlocks::read[R: Read](blocks: &mut LineBlocks<R>, block: &mut Vec<u8>) -> Result<bool>;

    ReadOptions::read_text(options: &ReadOptions, path: &Path) -> Result<Vec<u8>>;

    TreeView::new['t, W: Semiring](
        tree: &Tree, grammar: &'t Grammar<W>, words: impl IntoIterator<Item = &'t str>
    ) -> TreeView<'t>;
    TreeView::with_labels['t](view: TreeView<'t>, labels: impl IntoIterator<Item = &'t str>) -> TreeView<'t>;
    TreeView::bracketed['t](view: &TreeView<'t>) -> String;
    TreeView::json['t](view: &TreeView<'t>) -> String;
    TreeView::outline['t](view: &TreeView<'t>) -> String;
    TreeView::dot['t](view: &TreeView<'t>) -> String;

    WordIds::read(bytes: &[u8], name: &str) -> Result<WordIds>;
    WordIds::check['w](ids: &WordIds, words: impl IntoIterator<Item = &'w str>) -> Result<()>;
    WordIds::relabel(ids: &WordIds, fst: &StdFst) -> Result<StdFst>;
    WordIds::label(ids: &WordIds, fst: &StdFst) -> Result<StdFst>;
}

fields! {
    Dictionary { warning: Option<Diagnostic> }
    GrammarFile {
        grammar: Grammar, features: Option<FeatureGrammar>, all_features: Option<FeatureGrammar>, pda: Option<Pda>,
        lcfg: Option<Lcfg>, format: GrammarFormat, header: Header, warnings: Vec<Diagnostic>, files: Vec<PathBuf>,
    }
    Header { name: Option<String>, language: Option<String>, dtmf: bool, tag_format: Option<String>, tags: Vec<String> }
    ReadOptions {
        format: Option<GrammarFormat>, encoding: Option<Encoding>, ignore_case: bool, start: Option<String>,
        include: Vec<PathBuf>, slots: Vec<(String, PathBuf)>, weights: Weights, garbage: String,
        instantiation: Instantiation, keep_features: Vec<String>, drop_features: Vec<String>, limits: Limits,
    }
}

variants! {
    GrammarFormat { Nltk, Jsgf, SrgsAbnf, SrgsXml, NltkFeatures, Pda, Lcfg }
    Instantiation { Exact, Superset, Partial, Backbone }
    Weights { Given, Normalized, Uniform, None }
}

traits! {
    for Dictionary: (Clone + Debug + Auto);
    for Encoding: (Clone + Copy + Debug + PartialEq + Eq + FromStr<Err = Error> + Display + Auto);
    for GrammarFile: (Clone + Debug + Auto);
    for GrammarFormat: (Clone + Copy + Debug + PartialEq + Eq + Auto);
    for Header: (Clone + Debug + Default + PartialEq + Eq + Auto);
    for Instantiation: (Clone + Copy + Debug + Default + PartialEq + Eq + Auto);
    [R: Read + Debug + Auto] for LineBlocks<R>: (Debug + Auto);
    for ReadOptions: (Clone + Debug + PartialEq + Default + Auto);
    for TreeView<'_>: (Clone + Debug + Auto);
    for Weights: (Clone + Copy + Debug + Default + PartialEq + Eq + Auto);
    for WordIds: (Clone + Debug + Auto);
}

covariant!(TreeView);

const _: &str = DEFAULT_GARBAGE;
const _: u32 = formats::lcf::VERSION;

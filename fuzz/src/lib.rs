//! What the fuzz targets share. An error is a fine answer to any input; a panic, a hang or a broken property is not.

mod confine;
mod formalisms;
mod meanings;

use lcfst::approx::{Bound, Fidelity, Machine, Options};
use lcfst::feature::{FeatureGrammar, FeatureParser};
use lcfst::formats::{
    GrammarFile, GrammarFormat, Instantiation, ReadOptions, Weights, att, dot, fcfg, fsg, lcf, openfst, parse_grammar,
    text,
};
use lcfst::grammar::Grammar;
use lcfst::parse::{Algorithm, Parser};
use lcfst::semiring::CostSemiring;
use lcfst::{Limits, Result};

/// The formats that every grammar is written in, and read back from.
const WRITERS: [GrammarFormat; 7] = [
    GrammarFormat::Nltk,
    GrammarFormat::NltkFeatures,
    GrammarFormat::Jsgf,
    GrammarFormat::SrgsAbnf,
    GrammarFormat::SrgsXml,
    GrammarFormat::Pda,
    GrammarFormat::Lcfg,
];

const SENTENCES: usize = 2;

/// Limits so small that an input which takes seconds has found work that they do not count.
pub fn limits() -> Limits {
    let mut limits = Limits::default();
    limits.max_states = 500;
    limits.max_arcs = 5000;
    limits.superset_states = 100;
    limits.max_rules = 2000;
    limits.max_categories = 300;
    limits.max_repeat = 20;
    limits.cache_bytes = 1 << 20;
    limits.max_file_bytes = 1 << 20;
    limits.max_sentence_words = 24;
    limits.max_chart_words = 24;
    limits.max_edges = 20_000;
    limits.max_digits = 100;
    limits
}

/// Like [`Result::ok`], but it words the error too, which could panic.
pub fn ok<T>(result: Result<T>) -> Option<T> {
    result.map_err(|error| assert!(!error.to_string().is_empty())).ok()
}

/// What a writer writes, unless it refuses.
pub fn written(write: impl FnOnce(&mut Vec<u8>) -> Result<()>) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    ok(write(&mut bytes)).map(|()| bytes)
}

/// Reads a grammar, and checks that its copies in each format, its parser and its machine agree on a few sentences.
pub fn grammar(bytes: &[u8], format: GrammarFormat) {
    // The length picks the options: a seed is then a plain file, and many mutations keep its options.
    let mut choices = Choices(bytes.len());
    let bound = choices.pick([Bound::Automatic, Bound::Depth(2), Bound::Repeats(1), Bound::Keep(2), Bound::Superset]);
    let semiring = choices.pick([CostSemiring::Tropical, CostSemiring::Log]);
    let mut options = read_options(format);
    options.weights = choices.pick([Weights::Given, Weights::Normalized, Weights::Uniform, Weights::None]);
    options.instantiation = choices.pick([Instantiation::Exact, Instantiation::Superset, Instantiation::Partial]);
    options.ignore_case = choices.pick([false, true]);

    GrammarFormat::detect(bytes, "grammar".as_ref());
    let Some(file) = read(bytes, &options).and_then(ok) else { return };
    if ok(file.check_not_empty()).is_none() {
        return;
    }
    let grammar = &file.grammar;
    let Some(mut sampler) = ok(grammar.sampler(0, &limits())) else { return };
    let sentences: Vec<_> = (0..SENTENCES).filter_map(|_| ok(sampler.sentence())).map(|it| it.join(" ")).collect();
    assert_parses(grammar, &sentences, "the grammar lacks its own sentence");
    for format in WRITERS {
        let copy = written(|out| format.write(grammar, &file.header, &limits(), out));
        if let Some(copy) = copy.and_then(|bytes| read_back(&bytes, format)) {
            assert_parses(&copy.grammar, &sentences, &format!("the copy in {format:?} lacks a sentence"));
        }
    }
    file.pda.iter().for_each(|pda| formalisms::check_pda(pda, grammar, &sentences));
    file.lcfg.iter().for_each(|lcfg| formalisms::check_lcfg(lcfg, grammar, &sentences));
    if let Some(features) = &file.features {
        check_features(features, if options.instantiation == Instantiation::Superset { &[] } else { &sentences });
    }

    let options = Options::default().bound(bound).semiring(semiring).limits(limits());
    let Some(machine) = ok(Machine::compile(grammar, &options)) else { return };
    if matches!(machine.fidelity(), Fidelity::Exact | Fidelity::Superset) {
        assert_accepts(&machine, &sentences, "the machine loses a sentence");
    }
    let sentences = use_machine(&machine);
    if matches!(machine.fidelity(), Fidelity::Exact | Fidelity::Subset) {
        assert_parses(grammar, &sentences, "the machine has an ungrammatical sentence");
    }
}

/// Samples, matches, tags, saves and lists a machine, and checks that these agree. Returns some of its sentences.
pub fn use_machine(machine: &Machine) -> Vec<String> {
    let mut sampler = machine.sampler(0, &limits());
    // A machine's file can have words that no line splits into.
    let line = |words: Vec<&str>| Some(words.join(" ")).filter(|line| text::words(line).eq(words));
    let sentences: Vec<_> = (0..SENTENCES).map_while(|_| ok(sampler.sentence())).filter_map(line).collect();
    assert_accepts(machine, &sentences, "the machine rejects its own sentence");

    let mut matcher = machine.matcher(&limits());
    let jumble = machine.words().take(4).flat_map(text::words).collect::<Vec<_>>().join(" ");
    for sentence in sentences.iter().chain([&jumble, &String::new()]) {
        let Some(verdict) = ok(matcher.check(sentence)) else { continue };
        ok(matcher.check_lines(format!("{sentence}\n").as_bytes(), |_, it| assert_eq!(it, verdict, "{sentence:?}")));
        ok(matcher.cost(sentence));
        ok(matcher.tags(sentence));
    }

    let saved = |machine| written(|out| lcf::write(machine, out)).expect("any machine can be saved");
    let bytes = saved(machine);
    let copy = lcf::read(&bytes).expect("a saved machine loads");
    assert!(saved(&copy) == bytes, "saving and loading changes the machine");
    meanings::check_meanings(&bytes, &sentences);
    check_listing(machine, &sentences);
    sentences
}

fn check_listing(machine: &Machine, sentences: &[String]) {
    // Listing has a large scratch budget whatever the limits, so a large machine would take seconds.
    let is_small = ok(machine.estimate(&limits())).is_some_and(|size| size.fits(&limits()));
    let Some(listed) = is_small.then(|| ok(machine.to_fst(&limits()))).flatten() else { return };
    written(|out| att::write(&listed.fst, out));
    written(|out| dot::write(&listed.fst, out));
    written(|out| fsg::write(&listed.fst, out));
    let bytes = written(|out| openfst::write(&listed.fst, out)).expect("any FST can be written");
    let fst = openfst::read(&bytes).expect("a written FST reads back");
    if let Some(copy) = ok(Machine::from_fst(&fst, CostSemiring::Tropical, &limits())) {
        assert_accepts(&copy, sentences, "the FST loses a sentence");
    }
}

fn check_features(features: &FeatureGrammar, sentences: &[String]) {
    let copy = written(|out| fcfg::write(features, out));
    let copy = copy.and_then(|bytes| read_back(&bytes, GrammarFormat::NltkFeatures)?.features);
    for (which, features) in [("grammar", Some(features)), ("copy", copy.as_ref())] {
        let Some(parser) = features.and_then(|it| ok(FeatureParser::new(it, &limits()))) else { continue };
        for sentence in sentences {
            let is_lost = ok(parser.parse(sentence)).is_some_and(|forest| forest.is_empty());
            assert!(!is_lost, "the feature {which} lacks a sentence of its instantiation: {sentence:?}");
        }
    }
}

fn assert_parses(grammar: &Grammar, sentences: &[String], fault: &str) {
    let Some(parser) = ok(Parser::new(grammar, Algorithm::default(), &limits())) else { return };
    for sentence in sentences {
        assert!(ok(parser.parse(sentence)).is_none_or(|forest| !forest.is_empty()), "{fault}: {sentence:?}");
    }
}

fn assert_accepts(machine: &Machine, sentences: &[String], fault: &str) {
    let mut matcher = machine.matcher(&limits());
    for sentence in sentences {
        assert!(ok(matcher.check(sentence)).is_none_or(|verdict| verdict.is_accepted()), "{fault}: {sentence:?}");
    }
}

fn read_options(format: GrammarFormat) -> ReadOptions {
    let mut options = ReadOptions::default();
    (options.format, options.limits) = (Some(format), limits());
    options
}

/// Reads a grammar as if it lay in an empty folder. `None` if it might name a file outside that.
fn read(bytes: &[u8], options: &ReadOptions) -> Option<Result<GrammarFile>> {
    if !confine::stays_inside(bytes, options.format?) {
        return None;
    }
    // JSGF looks above a folder that is named like the grammar's package, which a name with a dot cannot be.
    let folder = tempfile::Builder::new().prefix("lcfst.fuzz").tempdir().expect("a temporary folder can be made");
    Some(parse_grammar(bytes, folder.path().join("grammar"), options))
}

/// Only a limit may keep a reader from what a writer wrote.
fn read_back(bytes: &[u8], format: GrammarFormat) -> Option<GrammarFile> {
    let mut options = read_options(format);
    options.instantiation = Instantiation::Backbone;
    match read(bytes, &options)? {
        Err(error) if !error.is_limit() => {
            panic!("the copy in {format:?} does not read back: {error}\n{}", String::from_utf8_lossy(bytes))
        }
        result => result.ok(),
    }
}

/// A number whose digits, in mixed bases, are choices.
struct Choices(usize);

impl Choices {
    fn pick<T: Copy, const N: usize>(&mut self, options: [T; N]) -> T {
        let choice = options[self.0 % N];
        self.0 /= N;
        choice
    }
}

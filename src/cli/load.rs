//! Opening the grammar or machine that a command names.

use std::path::Path;

use lcfst::approx::{Machine, Options, StdFst};
use lcfst::feature::FeatureGrammar;
use lcfst::formats::kaldi::WordIds;
use lcfst::formats::{
    Dictionary, GrammarFile, GrammarFormat, Instantiation, LineBlocks, lcf, openfst, parse_grammar, pda, read_file,
};
use lcfst::grammar::Grammar;
use lcfst::lcfg::Lcfg;
use lcfst::pda::Pda;
use lcfst::rustfst::prelude::Fst;
use lcfst::{Diagnostic, Limits, Size};

use crate::advice;
use crate::args::Common;
use crate::console::Console;
use crate::failure::{Context, Failure, Outcome};
use crate::reading::{InputFormat, Reading};
use crate::stream::sentences_of;

const WARNINGS_SHOWN: usize = 5;

pub enum Input {
    Grammar(Box<GrammarFile>),
    Lcf(Box<Machine>),
    /// With the size of the file's FST.
    Fst(Box<Machine>, Size),
}

/// A feature grammar is left as its backbone, for [`features`](crate::features) to instantiate.
pub fn input(path: &Path, common: &Common, console: &Console) -> Outcome<Input> {
    let (limits, reading) = (common.limits.limits(), &common.reading);
    let (bytes, format) = open(path, reading, &limits, console)?;
    let input = match format {
        Some(format) => machine(&bytes, path, format, common)?,
        None => Input::Grammar(Box::new(parse(&bytes, path, reading, limits.clone(), console)?)),
    };
    check_dictionary(reading, &limits, console, || input.words())?;
    if let Some((ids, table)) = word_ids(common)?.zip(common.symbols.as_ref()) {
        ids.check(input.words()).at(table.display())?;
    }
    Ok(input)
}

/// The bytes of a file that must be a grammar.
pub fn grammar_bytes(path: &Path, reading: &Reading, limits: &Limits, console: &Console) -> Outcome<Vec<u8>> {
    match open(path, reading, limits, console)? {
        (bytes, None) => Ok(bytes),
        _ => Err(Failure::Bad(format!("{} is a machine, and this needs a grammar", path.display()))),
    }
}

/// The grammar in those bytes. One with features is left as in [`input`].
pub fn grammar(
    bytes: &[u8],
    path: &Path,
    reading: &Reading,
    limits: &Limits,
    console: &Console,
) -> Outcome<GrammarFile> {
    let file = parse(bytes, path, reading, limits.clone(), console)?;
    check_dictionary(reading, limits, console, || vocabulary(&file.grammar))?;
    Ok(file)
}

/// The automaton in those bytes, unless they hold none or an option needs its grammar.
pub fn automaton(bytes: &[u8], path: &Path, reading: &Reading, console: &Console) -> Outcome<Option<Pda>> {
    let format =
        reading.from.and_then(InputFormat::grammar_format).unwrap_or_else(|| GrammarFormat::detect(bytes, path));
    let has_options = reading.ignore_case || reading.encoding.is_some() || reading.dictionary.is_some();
    if format != GrammarFormat::Pda || has_options || reading.changes_grammar().is_some() {
        return Ok(None);
    }
    let (pda, warnings) = pda::read(bytes, &path.to_string_lossy()).at(path.display())?;
    warn(&warnings, path, reading, console).map(|()| Some(pda))
}

/// A file that must be an FST.
pub fn fst(path: &Path, common: &Common) -> Outcome<StdFst> {
    labelled(&read_file(path, &common.limits.limits()).at(path.display())?, path, common)
}

/// The table that `--symbols` names.
pub fn word_ids(common: &Common) -> Outcome<Option<WordIds>> {
    let read =
        |path: &Path| WordIds::read(&common.reading.text(path, &common.limits.limits())?, &path.to_string_lossy());
    common.symbols.as_deref().map(|path| read(path).at(path.display())).transpose()
}

/// The sentences of the file that `--corpus` names.
pub fn corpus(path: &Path, common: &Common, console: &Console) -> Outcome<Vec<String>> {
    let limits = &common.limits.limits();
    let read = || -> lcfst::Result<_> {
        let bytes = common.reading.text(path, limits)?;
        let (mut blocks, mut block, mut sentences) = (LineBlocks::new(&bytes[..], limits)?, Vec::new(), Vec::new());
        while blocks.read(&mut block)? {
            sentences.extend(sentences_of(&block).map(|(_, sentence)| sentence.into_owned()));
        }
        Ok(sentences)
    };
    let mut sentences = read().at(path.display())?;
    let is_long = |sentence: &String| lcfst::formats::text::words(sentence).count() > limits.max_chart_words;
    if let Some(at) = sentences.iter().position(is_long) {
        console.warn(format!(
            "{}:{}: this line and any other past --max-chart-words is left out",
            path.display(),
            at + 1
        ));
        sentences.retain(|sentence| !is_long(sentence));
    }
    if sentences.is_empty() {
        Err(Failure::Bad(format!("{}: the corpus is empty", path.display())))
    } else {
        Ok(sentences)
    }
}

impl Input {
    pub fn features(&self) -> Option<&FeatureGrammar> {
        if let Self::Grammar(file) = self { file.features.as_ref() } else { None }
    }

    pub fn format(&self) -> Option<GrammarFormat> {
        if let Self::Grammar(file) = self { Some(file.format) } else { None }
    }

    pub fn lcfg(&self) -> Option<&Lcfg> {
        if let Self::Grammar(file) = self { file.lcfg.as_ref() } else { None }
    }

    fn words(&self) -> Vec<&str> {
        match self {
            Self::Grammar(file) => vocabulary(&file.grammar),
            Self::Lcf(machine) | Self::Fst(machine, _) => machine.words().collect(),
        }
    }

    /// The grammar without its tags, and the options for its parses. `purpose` is for a message.
    pub fn for_parsing(&self, path: &Path, options: &Options, purpose: &str) -> Outcome<(Grammar, Options)> {
        match self {
            Self::Grammar(file) => Ok((file.grammar.without_tags(), options.clone())),
            Self::Lcf(machine) | Self::Fst(machine, _) => {
                let advice = "needs its grammar, or an .lcf made with --machine oracle or brackets";
                let missing = || Failure::Bad(format!("{} is compiled already; {purpose} {advice}", path.display()));
                let (grammar, own) = machine.grammar().ok_or_else(missing)?;
                Ok((grammar.clone(), own.limits(options.limits.clone())))
            }
        }
    }

    /// The machine, which is compiled on the spot from a grammar.
    pub fn into_machine(self, path: &Path, options: &Options, console: &Console) -> Outcome<Machine> {
        match self {
            Self::Lcf(machine) | Self::Fst(machine, _) => Ok(*machine),
            Self::Grammar(file) => {
                console.stage("compiling");
                let machine = Machine::compile(&file.grammar, options)
                    .map_err(|error| advice::not_compiled(path.display(), &file.grammar, options, None, error))?;
                advice::announce(console, machine.fidelity(), machine.bound());
                advice::explain_losses(console, &file.grammar, options, machine.bound(), machine.is_empty());
                Ok(machine)
            }
        }
    }
}

/// A file's bytes, and its format if it is a machine.
fn open(path: &Path, reading: &Reading, limits: &Limits, console: &Console) -> Outcome<(Vec<u8>, Option<InputFormat>)> {
    console.stage(&format!("reading {}", path.display()));
    let bytes = read_file(path, limits).at(path.display())?;
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let format = match (reading.from, extension.as_str()) {
        (Some(format), _) => Some(format).filter(|format| format.grammar_format().is_none()),
        _ if lcf::is_lcf(&bytes) => Some(InputFormat::Lcf),
        _ if openfst::is_fst(&bytes) => Some(InputFormat::Fst),
        (_, "lcf") => Some(InputFormat::Lcf),
        (_, "fst") => Some(InputFormat::Fst),
        (_, "att" | "dot" | "fsg") => {
            return Err(Failure::Bad(format!("{}: lcfst writes .{extension} files but reads none", path.display())));
        }
        _ => None,
    };
    Ok((bytes, format))
}

fn machine(bytes: &[u8], path: &Path, format: InputFormat, common: &Common) -> Outcome<Input> {
    let is_lcf = format == InputFormat::Lcf;
    let flags = [
        common.asks_to_compile().then_some("a bound"),
        common.reading.changes_grammar(),
        common.semiring.filter(|_| is_lcf).map(|_| "--semiring"),
        common.reading.garbage.as_ref().filter(|_| is_lcf).map(|_| "--garbage"),
    ];
    if let Some(flag) = flags.into_iter().flatten().next() {
        return Err(Failure::Bad(format!("{} is compiled already; {flag} needs its grammar", path.display())));
    }
    let settle_case = |machine: Machine| if common.reading.ignore_case { machine.ignoring_case() } else { Ok(machine) };
    if is_lcf {
        return Ok(Input::Lcf(Box::new(lcf::read(bytes).and_then(settle_case).at(path.display())?)));
    }
    let fst = labelled(bytes, path, common)?;
    let machine = Machine::from_fst(&fst, common.semiring(), &common.limits.limits());
    let machine = machine.and_then(|it| settle_case(it.with_wildcard(common.reading.garbage()))).at(path.display())?;
    Ok(Input::Fst(Box::new(machine), Size::of(&fst)))
}

/// The FST of a file, with input symbols if it or `--symbols` has any.
fn labelled(bytes: &[u8], path: &Path, common: &Common) -> Outcome<StdFst> {
    let fst = openfst::read(bytes).at(path.display())?;
    match fst.input_symbols().map_or_else(|| word_ids(common), |_| Ok(None))? {
        Some(ids) => ids.label(&fst).at(path.display()),
        None => Ok(fst),
    }
}

fn parse(bytes: &[u8], path: &Path, reading: &Reading, limits: Limits, console: &Console) -> Outcome<GrammarFile> {
    let name = path.display();
    if let Some(folder) = reading.include.iter().find(|folder| !folder.is_dir()) {
        return Err(Failure::Bad(format!("--include names {}, which is no folder", folder.display())));
    }
    let file = parse_grammar(bytes, path, &reading.options(Instantiation::Backbone, limits)).at(&name)?;
    warn(&file.warnings, path, reading, console)?;
    file.check_not_empty().at(name)?;
    Ok(file)
}

fn warn(warnings: &[Diagnostic], path: &Path, reading: &Reading, console: &Console) -> Outcome<()> {
    if reading.strict && !warnings.is_empty() {
        return Err(Failure::Syntax(warnings.to_vec()));
    }
    warnings.iter().take(WARNINGS_SHOWN).for_each(|warning| console.warn(warning));
    if warnings.len() > WARNINGS_SHOWN {
        console.warn(format!("{}: and {} more, which --strict shows", path.display(), warnings.len() - WARNINGS_SHOWN));
    }
    Ok(())
}

fn vocabulary(grammar: &Grammar) -> Vec<&str> {
    grammar.vocabulary().into_iter().map(|word| grammar.name(word)).collect()
}

fn check_dictionary<'w>(
    reading: &Reading,
    limits: &Limits,
    console: &Console,
    words: impl FnOnce() -> Vec<&'w str>,
) -> Outcome<()> {
    let Some(path) = &reading.dictionary else { return Ok(()) };
    let dictionary = reading.text(path, limits).and_then(|bytes| Dictionary::read(&bytes, &path.to_string_lossy()));
    let dictionary = dictionary.at(path.display())?;
    dictionary.warning.iter().for_each(|warning| console.warn(warning));
    dictionary.check(words()).at(path.display())
}

//! `lcfst compile`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use clap::ValueEnum;
use lcfst::Size;
use lcfst::approx::{Bound, Choose, Decoder, Form, Options, Oracle};
use lcfst::formats::{att, components, dot, fsg, lcf, openfst};
use lcfst::rustfst::SymbolTable;
use lcfst::rustfst::prelude::Fst;

use crate::args::Common;
use crate::console::Console;
use crate::failure::{Context, Failure, Outcome};
use crate::features::{self, Origin};
use crate::listed::{self, Kind, Listed};
use crate::load::{self, Input};
use crate::{advice, auto, folder, output};

#[derive(clap::Args)]
pub struct Args {
    /// The grammar, or a machine to write in another format
    grammar: PathBuf,
    /// The file to write, or - for standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The format to write [default: from OUT's extension]
    #[arg(long, value_name = "FORMAT")]
    to: Option<Format>,
    /// The kind of machine
    #[arg(long, default_value = "recognizer")]
    machine: Kind,
    /// Write OUT as a folder of small FSTs that OpenFst's Replace expands to the machine
    #[arg(long, conflicts_with_all = ["to", "machine", "write_symbols", "table", "write_tag_symbols"])]
    components: bool,
    /// Typical sentences, one a line, for an explicit --superset to favour
    #[arg(long, value_name = "FILE")]
    corpus: Option<PathBuf>,
    /// Also write the words and their ids, which fstcompile needs for an .att file
    #[arg(long, value_name = "FILE", conflicts_with = "symbols")]
    write_symbols: Option<PathBuf>,
    /// With --machine oracle: where to write its table [default: OUT with the extension .stacks]
    #[arg(long, value_name = "FILE")]
    table: Option<PathBuf>,
    /// With --machine tags or brackets: also write the outputs and their ids
    #[arg(long, value_name = "FILE")]
    write_tag_symbols: Option<PathBuf>,
    #[command(flatten)]
    common: Common,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    /// lcfst's own: run lazily, so its size does not grow with the bound
    Lcf,
    /// OpenFst binary; with --symbols, Kaldi's G.fst
    Fst,
    /// AT&T text
    Att,
    /// A PocketSphinx finite-state grammar
    Fsg,
    /// A Graphviz drawing
    Dot,
}

/// What there is to write.
struct Product {
    bytes: Vec<u8>,
    words: Arc<SymbolTable>,
    tags: Arc<SymbolTable>,
    table: Option<String>,
    summary: String,
}

pub fn run(args: &Args, console: &Console) -> Outcome {
    if args.components {
        return components(args, console);
    }
    let format = args.to.map_or_else(|| output::format_of(&args.output), Ok)?;
    check_usage(args, format)?;
    let table = table_path(args, format)?;
    let (input, options) = open(args, Some(format), table.as_slice(), console)?;
    let product = match format {
        Format::Lcf => implicit(input, args, &options, console)?,
        _ => explicit(input, args, format, &options, console)?,
    };

    let mut files = Vec::new();
    for (path, is_tags) in [(&args.write_symbols, false), (&args.write_tag_symbols, true)] {
        let (Some(path), mut text) = (path, Vec::new()) else { continue };
        let written = if is_tags {
            att::write_tag_symbols(&product.tags, &mut text)
        } else {
            att::write_symbols(&product.words, &mut text)
        };
        written.at(path.display())?;
        files.push(output::stage(path, &text)?);
    }
    for (path, text) in table.iter().zip(&product.table) {
        files.push(output::stage(path, text.as_bytes())?);
    }
    files.push(output::stage(&args.output, &product.bytes)?);
    files.into_iter().try_for_each(output::Staged::commit)?;
    let beside = table.map(|path| format!(", and its table to {}", path.display())).unwrap_or_default();
    console.note(format!("wrote {}: {}{beside}", args.output.display(), product.summary));
    Ok(ExitCode::SUCCESS)
}

/// Reads all inputs, none of which may be an output, and settles the options. A folder has no format.
fn open(args: &Args, format: Option<Format>, beside: &[PathBuf], console: &Console) -> Outcome<(Input, Options)> {
    let Args { common, grammar, .. } = args;
    let mut options = common.options(Bound::Automatic)?.decoder(match format {
        Some(Format::Fst | Format::Att) if common.symbols.is_some() && args.machine == Kind::Recognizer => {
            Decoder::Kaldi
        }
        Some(Format::Fsg) => Decoder::PocketSphinx,
        _ => Decoder::Any,
    });
    if let Some(path) = &args.corpus {
        let is_listed = format.is_some_and(|format| format != Format::Lcf);
        let guides = is_listed && options.bound == Bound::Superset && args.machine == Kind::Recognizer;
        if !guides && common.choice() != Some(Choose::DepthAndBinarization) {
            return Err(Failure::Bad(
                "--corpus guides an explicit recognizer under --superset, or --depth auto with --binarize auto".into(),
            ));
        }
        let sentences = load::corpus(path, &args.common, console)?;
        options = options.corpus(sentences);
    }
    let mut input = load::input(grammar, common, console)?;
    let imported = if let Input::Grammar(file) = &input { &file.files[..] } else { &[] };
    let inputs = [grammar]
        .into_iter()
        .chain(imported)
        .chain(&common.symbols)
        .chain(&common.reading.dictionary)
        .chain(&args.corpus);
    let outputs = [&args.output].into_iter().chain(&args.write_symbols).chain(&args.write_tag_symbols).chain(beside);
    output::check_distinct(inputs, outputs)?;
    let origin = Origin { path: grammar, reading: &common.reading, limits: &options.limits, console };
    origin.instantiate(&mut input, features::for_bound(options.bound))?;
    let options = auto::settle(options, &input, grammar, args.machine, common, console)?;
    Ok((input, options))
}

fn components(args: &Args, console: &Console) -> Outcome {
    let (input, options) = open(args, None, &folder::replaceable_files(&args.output)?, console)?;
    let machine = input.into_machine(&args.grammar, &options.clone().tags(false), console)?;
    console.stage("listing the components");
    let parts = machine.components(&options.limits).at(args.grammar.display())?;
    let files = components::files(&parts, load::word_ids(&args.common)?.as_ref()).at(args.output.display())?;
    folder::replace(&args.output, &files)?;
    let (count, size) = (parts.parts.len(), parts.size);
    console.note(format!(
        "wrote {}: {count} FST{} with {size}",
        args.output.display(),
        if count == 1 { "" } else { "s" }
    ));
    Ok(ExitCode::SUCCESS)
}

fn check_usage(args: &Args, format: Format) -> Outcome<()> {
    let (has_outputs, has_ids) =
        (matches!(args.machine, Kind::Tags | Kind::Brackets), matches!(format, Format::Fst | Format::Att));
    let faults = [
        (
            format == Format::Fsg && args.machine != Kind::Recognizer,
            "an .fsg is a recognizer; give the decoder's words to `lcfst apply`",
        ),
        (
            args.write_tag_symbols.is_some() && !(has_outputs && has_ids),
            "--write-tag-symbols needs --machine tags or brackets, and .fst or .att",
        ),
        (
            args.table.is_some() && (args.machine != Kind::Oracle || format == Format::Lcf),
            "--table needs --machine oracle, and no .lcf",
        ),
    ];
    faults.into_iter().find(|(holds, _)| *holds).map_or(Ok(()), |(_, message)| Err(Failure::Bad(message.into())))
}

/// Where the oracle's table goes, if there is one.
fn table_path(args: &Args, format: Format) -> Outcome<Option<PathBuf>> {
    if args.machine != Kind::Oracle || format == Format::Lcf {
        return Ok(None);
    }
    let is_file = args.output != Path::new("-") && args.output.metadata().map_or(true, |it| it.is_file());
    let path = args.table.clone().or_else(|| is_file.then(|| args.output.with_extension("stacks")));
    path.map(Some)
        .ok_or_else(|| Failure::Bad("OUT is no file, so --table must say where the oracle's table goes".into()))
}

/// An `.lcf` keeps any tags whatever its kind, and for an oracle or brackets its grammar too.
fn implicit(input: Input, args: &Args, options: &Options, console: &Console) -> Outcome<Product> {
    let compiled_before = !matches!(input, Input::Grammar(_));
    let for_parsing = matches!(args.machine, Kind::Oracle | Kind::Brackets)
        .then(|| input.for_parsing(&args.grammar, options, "that --machine"));
    let for_parsing = for_parsing.transpose()?;
    for_parsing
        .iter()
        .try_for_each(|(grammar, options)| Oracle::lazy(grammar, options).map(drop))
        .at(args.grammar.display())?;
    let mut machine = input.into_machine(&args.grammar, options, console)?;
    if let Some((grammar, options)) = for_parsing {
        machine = machine.with_grammar(&grammar, options.binarization.unwrap_or_default());
    }
    if compiled_before {
        advice::announce(console, machine.fidelity(), machine.bound());
    }
    let (mut bytes, mut words) = (Vec::new(), SymbolTable::new());
    lcf::write(&machine, &mut bytes).at(args.output.display())?;
    words.add_symbols(machine.words().filter(|_| args.write_symbols.is_some()));
    Ok(Product {
        summary: format!("{} bytes", bytes.len()),
        bytes,
        words: words.into(),
        tags: Arc::default(),
        table: None,
    })
}

fn explicit(input: Input, args: &Args, format: Format, options: &Options, console: &Console) -> Outcome<Product> {
    let ids = load::word_ids(&args.common)?.filter(|_| matches!(format, Format::Fst | Format::Att));
    let Listed { mut fst, form, table } = listed::list(input, &args.grammar, args.machine, options, console)?;
    let [words, tags] = [fst.input_symbols(), fst.output_symbols()].map(|table| table.cloned().unwrap_or_default());
    if let Some((ids, path)) = ids.zip(args.common.symbols.as_ref()) {
        fst = ids.relabel(&fst).at(path.display())?;
        match form {
            _ if args.machine != Kind::Recognizer => {}
            Form::EpsilonFree => console.note("#0 arcs tell its paths apart, so that Kaldi can determinize it"),
            Form::WithEpsilons => console.warn(
                "its ε-arcs read #0, but Kaldi may still fail to determinize it; \
                 a larger --max-states or --max-arcs can avoid them",
            ),
            _ => {}
        }
    }
    console.stage("writing");
    let write = match format {
        Format::Att => att::write,
        Format::Dot => dot::write,
        Format::Fsg => fsg::write,
        _ => openfst::write,
    };
    let mut bytes = Vec::new();
    write(&fst, &mut bytes).at(args.output.display())?;
    Ok(Product { bytes, words, tags, table, summary: Size::of(&fst).to_string() })
}

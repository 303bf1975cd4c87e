//! `lcfst compile`.

use std::path::PathBuf;

use crate::Size;
use crate::cli::args::{Common, named};
use crate::cli::console::Console;
use crate::cli::failure::{Failure, Outcome};
use crate::cli::model::Model;
use crate::cli::output;
use crate::pipeline::{Config, MachineFormat, MachineKind, NgramOptions, Source};

#[derive(clap::Args)]
pub struct Args {
    /// The grammar, or a machine to write in another format
    grammar: PathBuf,
    /// The file to write, or - for standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The format to write [default: from OUT's extension]
    #[arg(long, value_name = "FORMAT", value_parser = named::<MachineFormat>())]
    to: Option<MachineFormat>,
    /// The kind of machine
    #[arg(long, default_value = "recognizer", value_parser = named::<MachineKind>())]
    machine: MachineKind,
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
    ngrams: Ngrams,
    #[command(flatten)]
    model: Model,
    #[command(flatten)]
    common: Common,
}

#[derive(clap::Args)]
#[command(next_help_heading = "An n-gram model")]
struct Ngrams {
    /// Write the grammar's n-gram model of this order, from 1 to 5, as an .arpa or as a back-off .fst or .att
    #[arg(long, value_name = "N", conflicts_with_all = ["machine", "components", "tokens"])]
    ngram: Option<usize>,
    /// The share that each history leaves to words that the grammar does not allow there [default: 0]
    #[arg(long, value_name = "P", requires = "ngram", allow_negative_numbers = true)]
    unseen: Option<f64>,
    /// Keep the most frequent n-grams that fit --max-ngrams, in place of failing
    #[arg(long, requires = "ngram")]
    prune: bool,
}

impl Ngrams {
    fn options(&self) -> Option<NgramOptions> {
        let options = NgramOptions::new(self.ngram?).prune(self.prune);
        Some(self.unseen.into_iter().fold(options, NgramOptions::unseen))
    }
}

pub fn run(args: &Args, console: &Console) -> Outcome {
    if args.model.is_given() && args.machine != MachineKind::Ctc {
        return Err(Failure::Bad("--tokens needs --machine ctc".into()));
    }
    let written = if args.components { write_components(args, console) } else { write_machine(args, console) }?;
    console.note(format!("wrote {}: {written}", args.output.display()));
    Ok(0)
}

/// Returns what it has written, in words.
fn write_machine(args: &Args, console: &Console) -> Outcome<String> {
    let format = args.to.map_or_else(|| MachineFormat::of_path(&args.output), Ok)?;
    if args.write_tag_symbols.is_some() && !args.machine.has_output_table(format) {
        return Err(Failure::Bad("--write-tag-symbols needs --machine tags or brackets, and .fst or .att".into()));
    }
    let stacks_path = args.stacks_path(format)?;
    let tables = [&args.write_symbols, &args.write_tag_symbols, &stacks_path].map(Option::as_deref);
    let source = args.open(console)?;
    output::check(&source, [&*args.output].into_iter().chain(tables.into_iter().flatten()))?;
    let compiled = match args.ngrams.options() {
        Some(options) => source.ngram_model(&options, format)?,
        None => source.compile(args.machine, format)?,
    };

    let [words_path, outputs_path, _] = tables;
    let words = words_path.map(|path| compiled.word_table().map_err(|error| Failure::at(path.display(), error)));
    let outputs = outputs_path.map(|path| compiled.output_table().map_err(|error| Failure::at(path.display(), error)));
    let (words, outputs) = (words.transpose()?, outputs.transpose()?);
    let texts = [words.as_deref(), outputs.as_deref(), compiled.stack_table().map(str::as_bytes)];
    let files = tables.into_iter().zip(texts).filter_map(|(path, text)| path.zip(text));
    output::write(&Vec::from_iter(files.chain([(&*args.output, compiled.bytes())])))?;

    let size =
        compiled.fst().map_or_else(|| format!("{} bytes", compiled.bytes().len()), |it| Size::of(it).to_string());
    Ok(size + &stacks_path.map(|path| format!(", and its table to {}", path.display())).unwrap_or_default())
}

fn write_components(args: &Args, console: &Console) -> Outcome<String> {
    if output::is_dash(&args.output) {
        return Err(Failure::Bad("a folder cannot go to standard output".into()));
    }
    let source = args.open(console)?;
    source.check_output_folder(&args.output)?;
    let components = source.components()?;
    output::write_folder(&args.output, &components)?;
    Ok(format!("{} FST{} with {}", components.fsts, if components.fsts == 1 { "" } else { "s" }, components.size))
}

impl Args {
    fn open(&self, console: &Console) -> Outcome<Source> {
        Ok(self
            .corpus
            .iter()
            .fold(self.model.configure(self.common.config(console)?), Config::corpus)
            .open(&self.grammar)?)
    }

    /// Where the oracle's table goes, if there is one.
    fn stacks_path(&self, format: MachineFormat) -> Outcome<Option<PathBuf>> {
        let has_table = self.machine == MachineKind::Oracle && format != MachineFormat::Lcf;
        let is_file = !output::is_dash(&self.output) && self.output.metadata().map_or(true, |it| it.is_file());
        match (has_table, &self.table) {
            (false, None) => Ok(None),
            (false, Some(_)) => Err(Failure::Bad("--table needs --machine oracle, and no .lcf".into())),
            (true, Some(path)) => Ok(Some(path.clone())),
            (true, None) if is_file => Ok(Some(self.output.with_extension("stacks"))),
            (true, None) => {
                Err(Failure::Bad("OUT is no file, so --table must say where the oracle's table goes".into()))
            }
        }
    }
}

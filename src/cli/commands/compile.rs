//! `lcfst compile`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::ValueEnum;
use lcfst::approx::{Bound, Explicit, Form, Options, compile_fst};
use lcfst::formats::{att, dot, lcf, openfst};
use lcfst::rustfst::SymbolTable;
use lcfst::rustfst::prelude::Fst;
use lcfst::semiring::CostSemiring;

use crate::args::Common;
use crate::console::Console;
use crate::failure::{Context, Failure, Outcome};
use crate::load::{self, Input};
use crate::{advice, output};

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
    /// Also write the words and their ids, which fstcompile needs for an .att file
    #[arg(long, value_name = "FILE")]
    write_symbols: Option<PathBuf>,
    #[command(flatten)]
    common: Common,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    /// lcfst's own: run lazily, so its size does not grow with the bound
    Lcf,
    /// OpenFst binary, with its symbols
    Fst,
    /// AT&T text
    Att,
    /// A Graphviz drawing
    Dot,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Kind {
    /// Accepts sentences, with their costs
    Recognizer,
}

pub fn run(args: &Args, console: &Console) -> Outcome {
    let format = args.to.map_or_else(|| format_of(&args.output), Ok)?;
    check_paths(args)?;
    let options = args.common.options(Bound::Automatic)?;
    let input = load::input(&args.grammar, &args.common, console)?;

    let mut bytes = Vec::new();
    let (symbols, summary) = if format == Format::Lcf {
        let compiled_before = !matches!(input, Input::Grammar(_));
        let machine = input.into_machine(&args.grammar, &options, console)?;
        if compiled_before {
            advice::announce(console, machine.fidelity(), machine.bound());
        }
        lcf::write(&machine, &mut bytes).at(args.output.display())?;
        let mut symbols = SymbolTable::new();
        symbols.add_symbols(machine.words().filter(|_| args.write_symbols.is_some()));
        (symbols.into(), format!("{} bytes", bytes.len()))
    } else {
        let explicit = explicit(input, &args.grammar, &options, console)?;
        console.stage("writing");
        let write = match format {
            Format::Att => att::write,
            Format::Dot => dot::write,
            _ => openfst::write,
        };
        write(&explicit.fst, &mut bytes).at(args.output.display())?;
        (explicit.fst.input_symbols().cloned().unwrap_or_default(), explicit.size.to_string())
    };

    let mut files = vec![output::stage(&args.output, &bytes)?];
    if let Some(path) = &args.write_symbols {
        let mut text = Vec::new();
        att::write_symbols(&symbols, &mut text).at(path.display())?;
        files.insert(0, output::stage(path, &text)?);
    }
    files.into_iter().try_for_each(output::Staged::commit)?;
    console.note(format!("wrote {}: {summary}", args.output.display()));
    Ok(ExitCode::SUCCESS)
}

fn format_of(path: &Path) -> Outcome<Format> {
    Format::from_str(&path.extension().unwrap_or_default().to_string_lossy(), true).map_err(|_| {
        let known: Vec<_> = Format::value_variants().iter().filter_map(Format::to_possible_value).collect();
        let known: Vec<_> = known.iter().map(|format| format.get_name()).collect();
        Failure::Bad(format!(
            "{}: its extension names no format; use one of {}, or --to",
            path.display(),
            known.join(", ")
        ))
    })
}

fn check_paths(args: &Args) -> Outcome<()> {
    let paths: Vec<&PathBuf> = [&args.grammar, &args.output].into_iter().chain(&args.write_symbols).collect();
    match (1..paths.len()).find(|&at| paths[..at].iter().any(|earlier| output::same_file(earlier, paths[at]))) {
        Some(at) => {
            Err(Failure::Bad(format!("{} is named twice, and writing it would lose a file", paths[at].display())))
        }
        None => Ok(()),
    }
}

fn explicit(input: Input, path: &Path, options: &Options, console: &Console) -> Outcome<Explicit> {
    console.stage("building the explicit machine");
    let explicit = match input {
        Input::Grammar(grammar) => {
            let explicit = compile_fst(&grammar, options)
                .map_err(|error| advice::not_compiled(path.display(), &grammar, options, error))?;
            advice::announce(console, explicit.fidelity, explicit.bound);
            advice::explain_losses(console, &grammar, options, explicit.bound, explicit.size.states == 0.0);
            explicit
        }
        machine => {
            let from_grammar =
                || vec![("--superset".to_owned(), "given the grammar, fits and loses no sentence".to_owned())];
            let explicit = machine.into_machine(path, options, console)?.to_fst(&options.limits);
            let explicit =
                explicit.map_err(|error| advice::not_listed(path.display(), error, &options.limits, from_grammar))?;
            advice::announce(console, explicit.fidelity, explicit.bound);
            explicit
        }
    };
    if explicit.form != Form::Minimal {
        let epsilons = if explicit.form == Form::WithEpsilons { " and has ε-arcs" } else { "" };
        console.note(format!("no deterministic form was found within the limits, so it is nondeterministic{epsilons}"));
        if explicit.semiring == CostSemiring::Log {
            console
                .note("a sentence costs the sum of its paths: apply it with --semiring log, or give OpenFst log arcs");
        }
    }
    Ok(explicit)
}

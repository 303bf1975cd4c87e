//! The `lcfst` command: arguments, streams and printing. Every choice is the library's, in `pipeline`.
//!
//! A command turns its arguments into a `Config`, opens its `Source`, and prints what the library gives back. `advice.rs`
//! and `events.rs` put the library's errors and notes into words that name the flags.
//!
//! It is a part of the library only so that the Python package can install the command too. That package is built with
//! this very version, so nothing here is a promised API.

mod advice;
mod args;
pub mod bindings;
mod commands;
mod console;
mod events;
mod examples;
mod failure;
mod interrupts;
mod meaning;
mod model;
mod output;
mod reading;
mod stream;

use std::ffi::OsString;

use clap::{CommandFactory, Parser, Subcommand};

use crate::cli::commands::{apply, compile, decode, filter, generate, info, manual, next, parse, transform};
use crate::cli::console::Console;
use crate::cli::failure::Failure;

/// Compiles context-free grammars into finite-state machines, and applies them.
#[derive(Parser)]
#[command(version, max_term_width = 100, after_help = examples::ALL)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Print no notes, warnings or progress
    #[arg(short, long, global = true)]
    quiet: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Compile a grammar to a machine
    #[command(after_help = examples::COMPILE)]
    Compile(compile::Args),
    /// Say of each sentence whether a machine accepts it
    #[command(after_help = examples::APPLY)]
    Apply(apply::Args),
    /// Print the sentence that best fits the scores of a CTC speech recognizer
    #[command(after_help = examples::DECODE)]
    Decode(decode::Args),
    /// Print the lines that a machine accepts
    #[command(after_help = examples::FILTER)]
    Filter(filter::Args),
    /// Print the words that can follow the start of a sentence
    #[command(after_help = examples::NEXT)]
    Next(next::Args),
    /// Print the trees of each sentence, or count them
    #[command(after_help = examples::PARSE)]
    Parse(parse::Args),
    /// Rewrite a grammar, or write it in another format
    #[command(after_help = examples::TRANSFORM)]
    Transform(transform::Args),
    /// Describe a grammar or a machine
    #[command(after_help = examples::INFO)]
    Info(info::Args),
    /// Print random sentences of a grammar or a machine, or all of them
    #[command(after_help = examples::GENERATE)]
    Generate(generate::Args),
    /// Print a script that completes these commands in a shell
    #[command(after_help = examples::COMPLETIONS)]
    Completions(manual::CompletionsArgs),
    /// Print a manual page
    #[command(after_help = examples::MAN)]
    Man(manual::ManArgs),
}

/// Runs the command with these arguments, the first of which is its name, and gives the exit status. It takes over the
/// process: it sets signal handlers, and may exit.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    interrupts::survive_file_size_limit();
    let cli = match Cli::try_parse_from(arguments) {
        Ok(cli) => cli,
        Err(usage) if usage.use_stderr() => usage.exit(),
        Err(help) => return help.print().map_or_else(|error| Failure::writing(error).report(), |()| 0),
    };
    let console = Console::new(cli.quiet);
    let outcome = match cli.command {
        Command::Compile(args) => compile::run(&args, &console),
        Command::Apply(args) => apply::run(&args, &console),
        Command::Decode(args) => decode::run(&args, &console),
        Command::Filter(args) => filter::run(&args, &console),
        Command::Next(args) => next::run(&args, &console),
        Command::Parse(args) => parse::run(&args, &console),
        Command::Transform(args) => transform::run(&args, &console),
        Command::Info(args) => info::run(&args, &console),
        Command::Generate(args) => generate::run(&args, &console),
        Command::Completions(args) => manual::completions(&args, Cli::command()),
        Command::Man(args) => manual::man(&args, Cli::command()),
    };
    console.end_progress();
    outcome.unwrap_or_else(Failure::report)
}

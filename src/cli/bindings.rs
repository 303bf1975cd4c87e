//! The command's flags and messages, for the Python package. Its options are these flags, so each is defined once.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::Resettable;
use clap::{CommandFactory, Parser};

use super::args::Common;
use super::commands::transform;
pub use super::events::{note_text, warning_texts};
use super::failure::Failure;
use super::model::Model;
use crate::Error;
use crate::pipeline::{Config, Transform};

/// The flags of all commands that say how a source is read and compiled, and how its input is written.
#[derive(Parser)]
#[command(no_binary_name = true, mut_arg("unspaced", |arg| arg.requires(Resettable::Reset)))]
struct SourceFlags {
    #[arg(long)]
    typed: bool,
    #[arg(long)]
    corpus: Option<PathBuf>,
    #[command(flatten)]
    model: Model,
    #[command(flatten)]
    common: Common,
}

#[derive(Parser)]
#[command(no_binary_name = true)]
struct TransformFlags {
    #[command(flatten)]
    args: transform::Args,
}

/// What these flags ask for, or what is wrong with them.
pub fn config(flags: Vec<OsString>) -> Result<Config, String> {
    let SourceFlags { typed, corpus, model, common } = parse(flags)?;
    let config = common.add_to(common.reading.settings()).map_err(|failure| failure.messages().concat())?;
    Ok(corpus.into_iter().fold(model.configure(config).typed(typed), Config::corpus))
}

/// The same for the flags of `lcfst transform`.
pub fn transform(mut flags: Vec<OsString>) -> Result<(Config, Transform), String> {
    // The caller opens the grammar itself.
    flags.push("GRAMMAR".into());
    parse::<TransformFlags>(flags).map(|it| it.args.settings())
}

fn parse<Flags: Parser>(flags: Vec<OsString>) -> Result<Flags, String> {
    Flags::try_parse_from(flags).map_err(|error| {
        // The first paragraph has the cause, and the others are about a shell's usage.
        let text = error.to_string();
        let cause = text.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
        Vec::from_iter(cause.lines().map(str::trim)).join(" ")
    })
}

/// Each flag of each command, with the names that it chooses among. A flag that takes no value has `None`.
pub fn flags() -> Vec<(String, Option<Vec<String>>)> {
    let mut command = super::Cli::command();
    command.build();
    let described = |flag: &clap::Arg| {
        let choices = || flag.get_possible_values().iter().map(|it| it.get_name().to_owned()).collect();
        Some((flag.get_long()?.to_owned(), flag.get_action().takes_values().then(choices)))
    };
    command.get_subcommands().flat_map(clap::Command::get_arguments).filter_map(described).collect()
}

/// An error as the command words it.
pub fn error_text(error: Error) -> String {
    Failure::from(error).messages().join("\n")
}

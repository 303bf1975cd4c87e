//! `lcfst completions` and `lcfst man`.

use clap::Command;
use clap_complete::Shell;
use clap_mangen::Man;

use crate::cli::failure::{Failure, Outcome};
use crate::cli::output;

#[derive(clap::Args)]
pub struct CompletionsArgs {
    /// The shell that the script is for
    shell: Shell,
}

#[derive(clap::Args)]
pub struct ManArgs {
    /// The command whose own page to print, as lcfst-COMMAND(1) [default: lcfst(1)]
    command: Option<String>,
}

pub fn completions(args: &CompletionsArgs, mut cli: Command) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut cli, "lcfst", &mut script);
    output::print(&script).map(|()| 0)
}

pub fn man(args: &ManArgs, cli: Command) -> Outcome {
    let mut cli = cli.disable_help_subcommand(true);
    cli.build();
    let command = match &args.command {
        None => &cli,
        Some(name) => cli.find_subcommand(name).ok_or_else(|| Failure::Bad(format!("lcfst has no command {name}")))?,
    };
    let mut page = Vec::new();
    Man::new(command.clone())
        .source(concat!("lcfst ", env!("CARGO_PKG_VERSION")))
        .render(&mut page)
        .map_err(Failure::writing)?;
    output::print(&page).map(|()| 0)
}

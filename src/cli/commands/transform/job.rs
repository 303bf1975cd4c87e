//! Running the steps, and writing what comes of them.

use std::io::{self, Write};
use std::process::ExitCode;

use lcfst::Error;
use lcfst::formats::Header;
use lcfst::grammar::Grammar;
use lcfst::semiring::{Boolean, Log};

use super::Args;
use super::form::Form;
use super::steps::{Setting, Step};
use super::target::Target;
use super::weights::{self, Weight};
use crate::console::Console;
use crate::failure::{Context, Failure, Outcome};
use crate::output;

pub const HEADING: &str = "step\trules\tmoore\topedal";

/// The steps, and all that they need but their input.
pub struct Job<'a> {
    pub args: &'a Args,
    pub steps: &'a [Step],
    pub target: Target,
    pub other: Option<&'a Grammar>,
    pub console: &'a Console,
}

impl Job<'_> {
    pub fn result(&self, input: Form, is_weighted: bool) -> Outcome<Form> {
        self.console.stage("transforming");
        match (self.steps.is_empty() && !self.args.stats, is_weighted) {
            (true, _) => input.fitted(self.target, &self.args.limits.limits()).at(self.args.grammar.display()),
            (false, true) => self.apply::<Log>(&input),
            // Adding up the weights of a grammar that has none would count its derivations.
            (false, false) => self.apply::<Boolean>(&input),
        }
    }

    pub fn write(&self, result: &Form, header: &Header) -> Outcome {
        let text = result.text(self.target, header, &self.args.limits.limits());
        let text = text.map_err(|error| self.failure(self.steps, error))?;
        self.console.end_progress();
        output::stage(&self.args.output, &text)?.commit()?;
        Ok(ExitCode::SUCCESS)
    }

    /// `done` are the steps that came before the error.
    fn failure(&self, done: &[Step], error: Error) -> Failure {
        match error {
            Error::Diverges(_) if done.contains(&Step::MohriNederhof) => Failure::Bad(format!(
                "{}: the weights that mohri-nederhof gives have no finite total, so they cannot become \
                 probabilities; --weights none does without them",
                self.args.grammar.display()
            )),
            error => Failure::at(self.args.grammar.display(), error),
        }
    }

    fn apply<W: Weight>(&self, input: &Form) -> Outcome<Form> {
        let Self { args, steps, console, .. } = *self;
        let (other, limits) = (self.other.map(|it| it.map_weights(W::of)), &args.limits.limits());
        let setting = Setting { choices: &args.choices, other: other.as_ref(), limits, console };
        let mut form = input.map_weights(W::of);
        if args.stats {
            report(console, HEADING);
            report(console, &format!("input\t{}", form.sizes()));
        }
        for (done, step) in steps.iter().enumerate() {
            form = step.apply(&form, &setting).map_err(|error| self.failure(&steps[..done], error))?;
            if args.stats {
                report(console, &format!("{}\t{}", step.name(), form.sizes()));
            }
        }
        let form = form.fitted(self.target, limits);
        form.and_then(|form| form.check_not_empty().and_then(|()| weights::as_real(&form))).at(args.grammar.display())
    }
}

/// Prints even under `--quiet`: it was asked for.
pub fn report(console: &Console, line: &str) {
    console.end_progress();
    _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

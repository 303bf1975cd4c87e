//! Notes, warnings and progress, all on standard error.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressState, ProgressStyle};

use crate::pipeline::Decisions;

/// Work that ends sooner shows no progress.
const PATIENCE: Duration = Duration::from_millis(400);

/// Clones share the one line of progress.
#[derive(Clone)]
pub struct Console {
    quiet: bool,
    progress: Arc<Mutex<Option<ProgressBar>>>,
}

impl Console {
    pub fn new(quiet: bool) -> Self {
        Self { quiet, progress: Arc::default() }
    }

    pub fn note(&self, message: impl Display) {
        self.say("note", message);
    }

    pub fn warn(&self, message: impl Display) {
        self.say("warning", message);
    }

    /// Prints even under `--quiet`: it was asked for.
    pub fn report(&self, text: impl Display) {
        self.end_progress();
        _ = io::stderr().write_all(format!("{text}\n").as_bytes());
    }

    pub fn report_decisions(&self, decisions: Decisions) {
        self.report(format!("rejected by the superset\t{}", decisions.rejected_by_superset));
        self.report(format!("accepted by the subset\t{}", decisions.accepted_by_subset));
        self.report(format!("rejected by the parser\t{}", decisions.rejected_by_parser));
        self.report(format!("accepted by the parser\t{}", decisions.accepted_by_parser));
    }

    fn say(&self, kind: &str, message: impl Display) {
        self.end_progress();
        if !self.quiet {
            // A note that cannot be written is no reason to stop.
            _ = io::stderr().write_all(format!("{kind}: {message}\n").as_bytes());
        }
    }

    /// Shows what is being done and for how long, until the next message or stage.
    pub fn stage(&self, doing: &str) -> ProgressBar {
        self.end_progress();
        if self.quiet || !io::stderr().is_terminal() {
            return ProgressBar::hidden();
        }
        let doing = doing.to_owned();
        let line = move |state: &ProgressState, out: &mut dyn std::fmt::Write| {
            if state.elapsed() >= PATIENCE {
                let lines = if state.pos() > 0 {
                    format!(", {} lines", indicatif::HumanCount(state.pos()))
                } else {
                    String::new()
                };
                _ = write!(out, "{doing}: {:.1} s{lines}", state.elapsed().as_secs_f64());
            }
        };
        let style = ProgressStyle::with_template("{line}").expect("the template is valid").with_key("line", line);
        let bar = ProgressBar::new_spinner().with_style(style);
        bar.enable_steady_tick(Duration::from_millis(100));
        self.replace(Some(bar.clone()));
        bar
    }

    pub fn end_progress(&self) {
        self.replace(None);
    }

    fn replace(&self, bar: Option<ProgressBar>) {
        let mut current = self.progress.lock().expect("nothing panics while it holds the lock");
        if let Some(old) = std::mem::replace(&mut *current, bar) {
            old.finish_and_clear();
        }
    }
}

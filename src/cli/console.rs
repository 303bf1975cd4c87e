//! Notes, warnings and progress, all on standard error.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::Mutex;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressState, ProgressStyle};

/// Work that ends sooner shows no progress.
const PATIENCE: Duration = Duration::from_millis(400);

pub struct Console {
    quiet: bool,
    progress: Mutex<Option<ProgressBar>>,
}

impl Console {
    pub fn new(quiet: bool) -> Self {
        Self { quiet, progress: Mutex::new(None) }
    }

    pub fn note(&self, message: impl Display) {
        self.say("note", message);
    }

    pub fn warn(&self, message: impl Display) {
        self.say("warning", message);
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

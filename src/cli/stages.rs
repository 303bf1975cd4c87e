//! Counting what each stage of a prefiltered parse decided.

use std::io::{self, Write};
use std::sync::atomic::{AtomicU64, Ordering};

use lcfst::approx::Decision;

/// By whether a machine or the parser decided, and then by whether it rejected or accepted.
#[derive(Default)]
pub struct Stages([[AtomicU64; 2]; 2]);

impl Stages {
    pub fn by_machine(&self, accepted: bool) -> bool {
        self.count(0, accepted)
    }

    pub fn by_parser(&self, accepted: bool) -> bool {
        self.count(1, accepted)
    }

    pub fn record(&self, decision: Decision) {
        let is_parsed = matches!(decision, Decision::RejectedByParser | Decision::AcceptedByParser);
        self.count(is_parsed.into(), decision.is_accepted());
    }

    fn count(&self, stage: usize, accepted: bool) -> bool {
        self.0[stage][usize::from(accepted)].fetch_add(1, Ordering::Relaxed);
        accepted
    }

    /// Prints to standard error, even under `--quiet`: it was asked for.
    pub fn report(self) {
        let [[superset, subset], [rejected, accepted]] = self.0.map(|stage| stage.map(AtomicU64::into_inner));
        let text = format!(
            "rejected by the superset\t{superset}\naccepted by the subset\t{subset}\n\
             rejected by the parser\t{rejected}\naccepted by the parser\t{accepted}\n"
        );
        _ = io::stderr().write_all(text.as_bytes());
    }
}

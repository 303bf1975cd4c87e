//! How much work the lazy DFA may put into new states, where a chart could answer instead.
//!
//! The budget is a balance. It grows with each word that the DFA answers, and shrinks with each step that it takes to
//! make states. The [`Matcher`](super::Matcher) asks it before each sentence how many steps are allowed, and turns to a
//! chart when they run out.
//!
//! Work is counted in steps and never timed, so equal input meets equal choices. The unit is about a nanosecond.

/// The work of one step of the stepper. It sorts and hashes, where a chart's step only adds.
const PER_STEP: i64 = 20;

/// What the balance gains for each word of a sentence that the DFA answers. That is a few times what a chart takes on a
/// sparse grammar, since the states will be used again. In a very ambiguous grammar new states take a hundred times as
/// much.
const PER_WORD: i64 = 10_000;

/// The first balance is this, and the next for each arc of the network. That is about what it takes to prepare a chart.
const AT_FIRST: i64 = 500_000;
const PER_ARC: i64 = 200;

/// The balance also gains the charts' work divided by this, so that the DFA is tried again now and then.
const SHARE_OF_CHARTS: u64 = 32;

/// Past this many words, a chart's work on an ambiguous grammar is taken to be arcs × words³ / `CUBE_PER_ARC`.
const LONG: usize = 100;
const CUBE_PER_ARC: f64 = 4000.0;

/// The balance stops here, so that it runs out soon when the text becomes harder.
const HIGHEST_BALANCE: i64 = 100_000_000;

#[derive(Debug)]
pub(super) struct DfaBudget {
    balance: i64,
    arcs: usize,
    /// The work of the DFA and of the charts so far.
    pub work: u64,
}

impl DfaBudget {
    /// For a network of so many arcs. If the DFA must first add arcs to be rid of left recursion, it starts below zero
    /// by that work.
    pub fn new(arcs: usize, added_arcs: usize) -> Self {
        let price = |arcs: usize| (arcs as i64).saturating_mul(PER_ARC);
        let first =
            if added_arcs > 0 { -price(arcs).saturating_add(price(added_arcs)) } else { AT_FIRST + price(arcs) };
        Self { balance: first.min(HIGHEST_BALANCE), arcs, work: 0 }
    }

    /// The steps that the DFA may take on a sentence of so many words.
    pub fn steps_for(&self, words: usize) -> u64 {
        // A chart is cubic and the DFA may be linear, so a long sentence gets its share before the chart runs.
        let chart = if words > LONG { self.arcs as f64 * (words as f64).powi(3) / CUBE_PER_ARC } else { 0.0 };
        let balance = self.balance.saturating_add((chart as u64 / SHARE_OF_CHARTS) as i64);
        if balance > 0 { (balance.saturating_add(words as i64 * PER_WORD) / PER_STEP) as u64 } else { 0 }
    }

    /// Records that the DFA has reached a limit. It would likely do so again, so it now waits for a long time.
    pub fn record_failure(&mut self) {
        self.balance = self.balance.min(0) - HIGHEST_BALANCE;
    }

    /// Records that the DFA has taken these steps and answered so many words, which are none if it gave up.
    pub fn record(&mut self, steps: u64, words: usize) {
        self.work += steps * PER_STEP as u64;
        self.balance = (self.balance + words as i64 * PER_WORD - steps as i64 * PER_STEP).min(HIGHEST_BALANCE);
    }

    /// Records that a chart has done this work in the DFA's place.
    pub fn record_chart(&mut self, work: u64) {
        self.work += work;
        self.balance = (self.balance + (work / SHARE_OF_CHARTS) as i64).min(HIGHEST_BALANCE);
    }
}

//! How much work the lazy DFA may put into new states, where a chart could answer instead.
//!
//! Work is counted in steps and never timed, so equal input meets equal choices. The unit is about a nanosecond.

/// What one of the DFA's own steps counts as. It sorts and hashes, where a chart's step only adds.
const PER_STEP: i64 = 20;

/// What the DFA earns for each word of a sentence that it answers. That is a few times what a chart takes on a sparse
/// grammar, since the states will be used again. In a very ambiguous grammar they take a hundred times as much.
const PER_WORD: i64 = 10_000;

/// What it has at first, and for each arc of the network: about what it takes to prepare a chart.
const AT_FIRST: i64 = 500_000;
const PER_ARC: i64 = 200;

/// It also gets this fraction of the charts' work, in case its states have become cheap.
const SHARE_OF_CHARTS: u64 = 32;

/// Past this many words, a chart's work on an ambiguous grammar is about the arcs times the cube of the words over this.
const LONG: usize = 100;
const CUBE_PER_ARC: f64 = 4000.0;

/// Savings stop here, so that it notices soon when the text changes.
const HIGHEST_BALANCE: i64 = 100_000_000;

#[derive(Debug)]
pub(super) struct DfaBudget {
    balance: i64,
    arcs: usize,
}

impl DfaBudget {
    /// For a network of so many arcs, to which the DFA must first add so many.
    pub fn new(arcs: usize, added_arcs: usize) -> Self {
        let price = |arcs: usize| (arcs as i64).saturating_mul(PER_ARC);
        let first =
            if added_arcs > 0 { -price(arcs).saturating_add(price(added_arcs)) } else { AT_FIRST + price(arcs) };
        Self { balance: first.min(HIGHEST_BALANCE), arcs }
    }

    /// The steps that a sentence of so many words may take.
    pub fn steps_for(&self, words: usize) -> u64 {
        // A chart is cubic and the DFA may be linear, so a long sentence gets its share before the chart runs.
        let chart = if words > LONG { self.arcs as f64 * (words as f64).powi(3) / CUBE_PER_ARC } else { 0.0 };
        let balance = self.balance.saturating_add((chart as u64 / SHARE_OF_CHARTS) as i64);
        if balance > 0 { (balance.saturating_add(words as i64 * PER_WORD) / PER_STEP) as u64 } else { 0 }
    }

    /// The DFA has reached a limit, and would likely do so again.
    pub fn record_failure(&mut self) {
        self.balance = self.balance.min(0) - HIGHEST_BALANCE;
    }

    /// The DFA has taken these steps, and has answered a sentence of so many words, or given up with none.
    pub fn record(&mut self, steps: u64, words: usize) {
        self.balance = (self.balance + words as i64 * PER_WORD - steps as i64 * PER_STEP).min(HIGHEST_BALANCE);
    }

    pub fn record_chart(&mut self, work: u64) {
        self.balance = (self.balance + (work / SHARE_OF_CHARTS) as i64).min(HIGHEST_BALANCE);
    }
}

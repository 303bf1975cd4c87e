//! A dense grammar takes other paths than a small one, and must reach no limit that the release did not.

use crate::support::command::Folder;

/// Fourteen categories that are all left-recursive together. `w0`, any number of times, is a sentence.
fn dense() -> Folder {
    let line = |lhs: usize| {
        let pairs = (0..14).flat_map(|first| (1..=3).map(move |step| (first, (lhs + first * step) % 14)));
        let pairs: String = pairs.map(|(first, second)| format!(" | N{first} N{second}")).collect();
        format!("N{lhs} -> 'w{lhs}'{pairs}\n")
    };
    Folder::with_grammar((0..14).map(line).collect::<String>())
}

#[test]
fn an_exact_filter_passes_a_line_of_the_subset_that_is_too_long_for_a_chart() {
    assert_eq!(dense().feed("filter g.cfg --exact --count --max-chart-words 3", "w0 w0 w0 w0\n").done(), "1\n");
}

#[test]
fn the_limit_on_forests_does_not_stop_a_machine() {
    assert_eq!(dense().verdicts("g.cfg --max-edges 300", ["w0 w0 w0 w0"]), [true]);
}

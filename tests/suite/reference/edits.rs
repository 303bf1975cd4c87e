//! The distance between two rows of words, by Wagner and Fischer's table.

/// The fewest words that must be inserted, deleted or replaced, and then the fewest letters that this changes.
pub fn distance(given: &[&str], sentence: &[&str]) -> (usize, usize) {
    let change = |from: &str, to: &str| {
        let [from, to] = [from, to].map(|word| Vec::from_iter(word.chars()));
        (usize::from(from != to), least(&from, &to, |a, b| (usize::from(a != b), 0), '\0').0)
    };
    least(given, sentence, change, "")
}

/// Inserting an item is changing `nothing` into it.
fn least<T: Copy>(from: &[T], to: &[T], change: impl Fn(T, T) -> (usize, usize), nothing: T) -> (usize, usize) {
    let plus = |a: (usize, usize), b: (usize, usize)| (a.0 + b.0, a.1 + b.1);
    let mut table = vec![vec![(0, 0); to.len() + 1]; from.len() + 1];
    for i in 0..=from.len() {
        for j in 0..=to.len() {
            let deleted = (i > 0).then(|| plus(table[i - 1][j], change(from[i - 1], nothing)));
            let inserted = (j > 0).then(|| plus(table[i][j - 1], change(nothing, to[j - 1])));
            let replaced = (i > 0 && j > 0).then(|| plus(table[i - 1][j - 1], change(from[i - 1], to[j - 1])));
            table[i][j] = [deleted, inserted, replaced].into_iter().flatten().min().unwrap_or((0, 0));
        }
    }
    table[from.len()][to.len()]
}

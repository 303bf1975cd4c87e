//! Small helpers for text that people typed, and for text that they will read.

use std::borrow::Cow;
use std::ops::Range;

/// A line as UTF-8 if it is valid, and otherwise as Windows-1252, which extends Latin-1.
pub(crate) fn decode_line(line: &[u8]) -> Cow<'_, str> {
    match std::str::from_utf8(line) {
        Ok(text) => Cow::Borrowed(text),
        Err(_) => encoding_rs::WINDOWS_1252.decode_without_bom_handling(line).0,
    }
}

/// The lines of a text, without their newlines.
pub(crate) fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let mut rest = text;
    std::iter::from_fn(move || {
        let line = &rest[..memchr::memchr(b'\n', rest).or((!rest.is_empty()).then_some(rest.len()))?];
        rest = rest.get(line.len() + 1..).unwrap_or_default();
        Some(line)
    })
}

/// The words of a line. A byte-order mark separates too: joined files have them inside.
pub(crate) fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(|c: char| c.is_whitespace() || c == '\u{feff}').filter(|word| !word.is_empty())
}

/// Where a slice of a line lies in it.
pub(crate) fn place_in(line: &str, slice: &str) -> Range<usize> {
    let start = slice.as_ptr().addr() - line.as_ptr().addr();
    start..start + slice.len()
}

/// The name that is fewest edits away, whatever its case, if it is near enough to be what was meant.
pub(crate) fn nearest<'n>(name: &str, names: impl IntoIterator<Item = &'n str>) -> Option<&'n str> {
    // The distance takes quadratic time.
    let folded = |name: &str| name.chars().take(100).flat_map(char::to_lowercase).collect::<String>();
    let name = folded(name);
    let near = names.into_iter().filter_map(|candidate| {
        let other = folded(candidate);
        let (edits, lengths) = (strsim::osa_distance(&name, &other), [&name, &other].map(|it| it.chars().count()));
        let (shorter, longer) = (lengths[0].min(lengths[1]), lengths[0].max(lengths[1]));
        let is_misspelt = edits < longer && edits <= (longer / 3).max(1);
        let is_abridged = shorter >= 4 && (name.contains(&other) || other.contains(&name));
        (is_misspelt || is_abridged).then_some((edits, candidate))
    });
    near.min_by_key(|&(edits, _)| edits).map(|(_, candidate)| candidate)
}

/// A count for a message: `12,345`, or `1.2e12` once the digits stop meaning anything.
pub(crate) fn count(number: f64) -> String {
    if number.is_infinite() {
        return "over 1e308".to_owned();
    }
    if number >= 1e9 {
        return format!("{number:.1e}");
    }
    let mut digits = format!("{number:.0}");
    for place in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(place, ',');
    }
    digits
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_a_near_name_is_offered() {
        let nearest = |name| super::nearest(name, ["amount", "b", "city_name", "harbour"]);
        assert_eq!(["Harbor", "amuont", "city"].map(nearest), ["harbour", "amount", "city_name"].map(Some));
        assert_eq!(["a", "quay", "account_id"].map(nearest), [None; 3]);
    }

    #[test]
    fn counts_are_grouped() {
        let shown = [0.0, 999.0, 1000.0, 123_456.0, 1_234_567.0, 1.84e12].map(super::count);
        assert_eq!(shown, ["0", "999", "1,000", "123,456", "1,234,567", "1.8e12"]);
    }
}

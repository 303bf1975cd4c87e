//! What the two forms of SRGS 1.0 (W3C Recommendation, 2004) mean alike.

use super::expansion::{Repeat, Rules};
use crate::formats::source::Fault;
use crate::formats::weight;

/// A count such as `3`, `2-` or `0-4`, with the probability of going on.
pub(super) fn repeat(count: &str, probability: Option<&str>) -> Result<Repeat, String> {
    let number = |text: &str| {
        let digits = Some(text.trim()).filter(|it| !it.is_empty() && it.bytes().all(|byte| byte.is_ascii_digit()));
        let usage = || format!("'{count}' is no repeat; those are N, N- and N-M");
        digits.map(|digits| digits.parse().unwrap_or(usize::MAX)).ok_or_else(usage)
    };
    let (least, most) = count.split_once('-').unwrap_or((count, count));
    let (least, most) = (number(least)?, (!most.trim().is_empty()).then(|| number(most)).transpose()?);
    if most.is_some_and(|most| most < least) {
        return Err(format!("the repeat {count} ends below its start"));
    }
    match probability.map(weight::parse).transpose()? {
        Some(probability) if probability > 1.0 => {
            Err(format!("a repeat's probability is at most 1, not {probability}"))
        }
        probability => Ok(Repeat { least, most, probability }),
    }
}

/// Whether XML allows this character in a name.
pub(super) fn is_name_character(c: char) -> bool {
    c.is_alphanumeric() || "_.:-".contains(c) || !(c.is_ascii() || c.is_whitespace())
}

pub(super) fn begin_rule(rules: &mut Rules<'_>, at: usize, name: &str, public: bool) -> Result<(), Fault> {
    if name.is_empty() || !name.chars().all(is_name_character) {
        return Err((at, format!("'{name}' is no name for a rule, which has only letters, digits and _").into()));
    }
    if name.contains(['.', ':', '-']) || name.starts_with(|c: char| c.is_ascii_digit()) {
        rules.warn(at, "a rule's name should start with no digit, and have none of . : -");
    }
    rules.begin_rule(at, name, public)
}

pub(super) fn set_mode(rules: &mut Rules<'_>, at: usize, mode: &str) -> Result<(), Fault> {
    let known = keyword(rules, at, mode, &["voice", "dtmf"]);
    rules.document.header.dtmf = known == Some("dtmf");
    known.map(drop).ok_or_else(|| (at, format!("the mode is voice or dtmf, not '{mode}'").into()))
}

/// Which of these keywords a value is. In another case, or with spaces around it, it gets a warning.
pub(super) fn keyword(rules: &mut Rules<'_>, at: usize, value: &str, known: &[&'static str]) -> Option<&'static str> {
    let keyword = known.iter().copied().find(|it| it.eq_ignore_ascii_case(value.trim()))?;
    if keyword != value {
        rules.warn(at, format!("'{value}' should be spelt {keyword}"));
    }
    Some(keyword)
}

pub(super) fn check_language(rules: &mut Rules<'_>, at: usize, example: &str) {
    if rules.document.header.language.is_none() && !rules.document.header.dtmf {
        rules.warn(at, format!("a voice grammar should declare its language, as in {example}"));
    }
}

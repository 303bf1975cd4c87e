//! Kaldi's lattices, compact or not, alone or in an archive. A path costs its graph cost plus its acoustic cost.
//!
//! ```text
//! take1
//! 0  1  7  1.5,20.25,3_3_4
//! 1  0,0,
//! ```

use std::path::Path;

use rustfst::prelude::{CoreFst, ExpandedFst, Fst};

use super::{Builder, Labels, Named, is_cost};
use crate::approx::StdFst;
use crate::automata::bridge;
use crate::formats::openfst::{self, Stored};
use crate::formats::source::{Fault, Message, SourceText};
use crate::formats::text;
use crate::parse::Lattice;
use crate::semiring::Log;
use crate::{Error, Hint, Result};

const NEEDS_TABLE: &str = "the Kaldi lattice has ids in place of words";

/// The key of the next entry of a binary archive, and the bytes from its FST on.
fn entry(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let (key, rest) = bytes.split_at(bytes.iter().position(|byte| *byte <= b' ').filter(|&end| end > 0)?);
    let rest = rest.strip_prefix(b" ")?;
    Some((key, rest.strip_prefix(b"\0B").unwrap_or(rest))).filter(|(_, rest)| openfst::is_fst(rest))
}

pub(in crate::formats) fn is_binary_archive(bytes: &[u8]) -> bool {
    entry(bytes).is_some()
}

pub(super) fn read_binary(mut bytes: &[u8], path: &Path, labels: Labels<'_>) -> Result<Vec<Named>> {
    let mut lattices = Vec::new();
    while !bytes.trim_ascii().is_empty() {
        let damaged = || Error::BadFile(format!("the archive is damaged after its entry number {}", lattices.len()));
        let (key, rest) = entry(bytes.trim_ascii_start()).ok_or_else(damaged)?;
        let (key, stored) = (text::decode_line(key).into_owned(), Stored::read(rest));
        let (stored, rest) = stored.map_err(|error| error.within(key.clone()))?;
        lattices.push((Some(key), of_fst(&stored.fst, path, labels)?));
        bytes = rest;
    }
    Ok(lattices)
}

/// Kaldi has the words on the output side. The input side has frames, unless the lattice is compact.
pub(super) fn of_fst(fst: &StdFst, path: &Path, labels: Labels<'_>) -> Result<Lattice<Log>> {
    let Some(start) = fst.start() else { return Ok(Lattice::default()) };
    let word = |id| match (fst.output_symbols(), labels.ids) {
        (Some(symbols), _) => Ok(symbols.get_symbol(id).filter(|_| id != 0).unwrap_or_default()),
        (None, Some(ids)) => ids.word(id),
        (None, None) => Err(Error::BadFile(NEEDS_TABLE.into()).at_with_hints(path, [Hint::GiveSymbols])),
    };
    let checked = |cost: f32| {
        Some(f64::from(cost))
            .filter(|&it| is_cost(it))
            .ok_or_else(|| Error::BadFile(format!("the lattice has the cost {cost}")))
    };
    let mut builder = Builder::new(start, labels);
    for state in 0..fst.num_states() as u32 {
        let (arcs, ending) = bridge::state(fst, state);
        for arc in arcs.iter() {
            builder.arc(state, word(arc.olabel)?, arc.nextstate, checked(bridge::cost(arc))?);
        }
        ending.map(checked).transpose()?.into_iter().for_each(|cost| builder.ending(state, cost));
    }
    Ok(builder.lattice)
}

/// A line of the text form.
struct Row<'s> {
    at: usize,
    state: u32,
    /// The next state and the label, unless it is a final state.
    arc: Option<(u32, &'s str)>,
    cost: f64,
}

pub(super) fn read_text(source: &SourceText, labels: Labels<'_>) -> Result<Vec<Named>> {
    let entries = entries(source).map_err(|(at, message)| source.error(at, message))?;
    let mut arcs = entries.iter().flat_map(|(_, rows)| rows).filter_map(|row| row.arc);
    let has_ids = arcs.all(|(_, label)| label.parse::<u32>().is_ok());
    let word = |label, at| match (str::parse::<u32>(label).ok().filter(|_| has_ids), labels.ids) {
        (None, _) => Ok(label),
        (Some(id), Some(ids)) => ids.word(id).map_err(|error| source.error(at, error.to_string())),
        (Some(_), None) => Err(source.error(at, Message::with_hint(NEEDS_TABLE, Hint::GiveSymbols))),
    };
    let lattices = entries.iter().map(|(key, rows)| {
        let mut builder = Builder::new(rows.first().map_or(0, |row| row.state), labels);
        for &Row { at, state, arc, cost } in rows {
            match arc {
                Some((next, label)) => builder.arc(state, word(label, at)?, next, cost),
                None => builder.ending(state, cost),
            }
        }
        Ok((key.map(str::to_owned), builder.lattice))
    });
    lattices.collect()
}

type Entry<'s> = (Option<&'s str>, Vec<Row<'s>>);

fn entries(source: &SourceText) -> Result<Vec<Entry<'_>>, Fault> {
    let (mut entries, mut last_line, mut lacks_ending) = (Vec::<Entry<'_>>::new(), None, false);
    for (at, line) in source.lines().filter(|(_, line)| !line.starts_with("# ")) {
        let (fields, number) = (Vec::from_iter(line.split_whitespace().take(6)), source.line_of(at));
        let follows_gap = last_line.replace(number).is_none_or(|last| last + 1 < number);
        // A key may be a number too. It comes after a blank line, when the lattice before it has a final state.
        if fields.len() == 1 && (line.parse::<u32>().is_err() || (follows_gap && !lacks_ending)) {
            entries.push((Some(line), Vec::new()));
            lacks_ending = false;
            continue;
        }
        let row = row(at, &fields).map_err(|message| (at, message.into()))?;
        if entries.is_empty() {
            entries.push((None, Vec::new()));
        }
        let rows = &mut entries.last_mut().expect("there is an entry").1;
        lacks_ending = row.arc.is_some() && (lacks_ending || rows.is_empty());
        rows.push(row);
    }
    Ok(entries)
}

/// A weight of one is left out, so only its commas tell a compact arc's weight from another arc's word.
fn row<'s>(at: usize, fields: &[&'s str]) -> Result<Row<'s>, String> {
    let (arc, weight) = match *fields {
        [_] => (None, None),
        [_, weight] => (None, Some(weight)),
        [_, next, word, weight] if weight.contains(',') => (Some((next, word)), Some(weight)),
        [_, next, word] | [_, next, _, word] => (Some((next, word)), None),
        [_, next, _, word, weight] => (Some((next, word)), Some(weight)),
        _ => return Err("a line of a Kaldi lattice has at most five fields".to_owned()),
    };
    let state = |text: &str| text.parse().map_err(|_| format!("'{text}' is no number of a state"));
    let costs = weight.into_iter().flat_map(|weight| weight.split(',').take(2));
    let cost = costs.map(str::parse::<f64>).sum::<Result<f64, _>>().ok().filter(|&cost| is_cost(cost));
    let cost = cost.ok_or_else(|| format!("'{}' is no weight, such as 1.5,20.25", weight.unwrap_or_default()))?;
    let arc = arc.map(|(next, word)| state(next).map(|next| (next, word))).transpose()?;
    Ok(Row { at, state: state(fields[0])?, arc, cost })
}

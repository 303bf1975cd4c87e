//! Noticing that a file which should list phrases is something else: a table, a template or another kind of file.

use std::path::Path;

use crate::formats::source::{Fault, Message, SourceText};
use crate::formats::{FileKind, dialects, lattice};
use crate::{Error, Result};

const A_LIST: &str = "a list with a phrase a line";

const SEPARATORS: [(char, &str); 4] = [(',', "commas"), (';', "semicolons"), ('\t', "tabs"), ('|', "bars")];

/// The share of the lines that must have a separator. The rest may be a title or notes.
const SHARE_OF_ROWS: f64 = 0.6;

/// Fails if the file is plainly of another kind. Lines of numbers, or a first word in brackets, are no proof.
pub(super) fn check_kind(bytes: &[u8], path: &Path) -> Result<()> {
    match FileKind::of(bytes) {
        None | Some(FileKind::RhasspyIni) => Ok(()),
        Some(FileKind::TextFst) if !(bytes.starts_with(b"0") && bytes.iter().any(u8::is_ascii_alphabetic)) => Ok(()),
        Some(FileKind::KaldiLattice) if !lattice::is_binary_archive(bytes) => Ok(()),
        Some(FileKind::Grammar) => {
            let cause = FileKind::Grammar.in_place_of(A_LIST);
            Err(Error::BadFile(format!("{cause}; import it in the grammar, or list its sentences")))
        }
        Some(kind) => Err(kind.misplaced(A_LIST, path)),
    }
}

/// Fails if the lines are the rows of a table, or the items of a YAML list. Gives a warning if they only may be, or if
/// they seem to be templates.
pub(super) fn check_lines(source: &SourceText, path: &Path) -> Result<Option<Fault>, Fault> {
    // A file with none of these signs passes every check below, and one with a weight in slashes is surely a list.
    let has_signs = source.text.bytes().any(|byte| b",;|[]:$.!\"-\t".contains(&byte) || !byte.is_ascii());
    if !has_signs || source.lines().next().is_some_and(|(_, line)| line.starts_with('/')) {
        return Ok(None);
    }
    let count = source.lines().count();
    let mut items = source.lines().filter(|(_, line)| line.starts_with("- "));
    if let Some((at, _)) = items.next().filter(|_| is_most(1 + items.count(), count)) {
        let message = format!("this is an item of a YAML list, where {A_LIST} is needed; remove each \"- \"");
        return Err((at, message.into()));
    }
    let is_csv = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("csv"));
    let table = SEPARATORS.into_iter().find_map(|separator| Columns::find(source, count, separator, is_csv));
    let advice = "keep only the column of the phrases, with any weight after a tab";
    let doubt = match table {
        Some(Columns { at, name, is_sure: true }) => {
            let what = format!("this is a table with {name} between its columns, where {A_LIST} is needed");
            return Err((at, format!("{what}; {advice}. If it is a list, put /1/ before its first phrase").into()));
        }
        Some(Columns { at, name, .. }) => {
            Some((at, format!("the {name} are read as parts of the words; if this is a table, {advice}")))
        }
        None => source.lines().find_map(|(at, line)| {
            let is_quoted = line.len() > 1 && line.starts_with('"') && line.ends_with('"');
            let word = if is_quoted { line } else { dialects::find_template_syntax(line)? };
            Some((at, format!("{word} is read as it stands, since a list has only words, and no operators or quotes")))
        }),
    };
    Ok(doubt.map(|(at, message)| (at, Message::doubt(message))))
}

fn is_most(some: usize, lines: usize) -> bool {
    some as f64 >= SHARE_OF_ROWS * lines as f64
}

/// The signs that seem to divide a file's lines into columns.
struct Columns {
    /// The offset of the first.
    at: usize,
    name: &'static str,
    is_sure: bool,
}

impl Columns {
    fn find(source: &SourceText, lines: usize, (sign, name): (char, &'static str), is_csv: bool) -> Option<Self> {
        // One tab is for the weight.
        let allowed = usize::from(sign == '\t');
        let separators = |line| separators(line, sign, is_csv);
        let rows = || source.lines().filter_map(|(at, line)| Some((at, line, separators(line).nth(allowed)?)));
        let (at, line, first) = source.text.contains(sign).then(|| rows().next())??;
        let count = rows().count();
        let is_regular = is_most(count, lines) && (lines > 1 || separators(line).count() > 1 + allowed);
        let is_template = sign == '|' && line.contains(['(', '[']);
        // People put a space after a comma, as in `Austin, Texas`, and programs do not.
        let is_prose = 2 * rows().filter(|&(_, line, first)| line[first + 1..].starts_with(' ')).count() >= count;
        let is_sure = !is_prose || (is_csv && is_regular);
        ((is_regular || is_csv) && !is_template).then_some(Self { at: at + first, name, is_sure })
    }
}

/// The offsets of a separator in a line. Tabs in a row are one. Outside a `.csv`, the commas of `1,000` and of
/// `2,5 kilo` are none.
fn separators(line: &str, separator: char, is_csv: bool) -> impl Iterator<Item = usize> {
    let is_digit = |c: char| c.is_ascii_digit();
    let is_in_number = move |before: &str, after: &str| {
        let rest = after.trim_start_matches(is_digit);
        let digits = after.len() - rest.len();
        before.ends_with(is_digit) && (digits == 3 || (digits > 0 && rest.starts_with(' ')))
    };
    line.match_indices(separator).map(|(at, _)| at).filter(move |&at| match separator {
        ',' => is_csv || !is_in_number(&line[..at], &line[at + 1..]),
        '\t' => !line[..at].trim_end_matches(' ').ends_with('\t'),
        _ => true,
    })
}

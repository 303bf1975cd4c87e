//! What a model's tokens stand for: which is the blank, where words end, and what each of the others spells.

use crate::{Error, Result, Setting};

/// The names that toolkits give the blank. Some use the later ones for other things if they also have an earlier one.
const BLANKS: [&str; 10] =
    ["<blk>", "<blank>", "[blank]", "<ctc>", "<ctc_blank>", "<pad>", "[pad]", "<eps>", "<epsilon>", "ϵ"];

/// These are the blank only at an end of the table.
const SIGNS_FOR_BLANK: [&str; 3] = ["-", "_", ""];

/// WordPiece puts the first before a piece that continues a word, and subword-nmt the second behind one that is continued.
const CONTINUES: &str = "##";
const IS_CONTINUED: &str = "@@";

/// What marks the ends of words, in the order in which it is looked for.
const BOUNDARY_MARKS: [&str; 8] = ["▁", CONTINUES, IS_CONTINUED, "|", " ", "<space>", "<SPACE>", "[SPACE]"];

/// Some models write these, and nobody says them.
const PUNCTUATION: &str = ".,?!;:。，、？！";

/// Tokens in brackets that are no noise or tag, by a part of their names. No path may skip them.
const NO_FILLERS: [&str; 8] = ["unk", "<s>", "</s>", "sos", "eos", "pad", "mask", "<0x"];

/// Where the tokens show that a word ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Boundary {
    /// A token of its own stands between words, as `|` does in wav2vec2.
    Separator,
    /// A word's first token begins with a space, as in SentencePiece.
    Leading,
    /// Its last one ends with a space.
    Trailing,
    /// Words follow each other directly.
    None,
}

/// Which tokens can spell a letter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Case {
    Upper,
    Lower,
    Any,
    /// Only those in the word's own case.
    Exact,
}

pub(crate) struct Tokens {
    /// The name of each column of the scores.
    pub names: Vec<String>,
    pub blank: u32,
    /// Whether the table has no blank, so that one was added behind it.
    pub is_blank_added: bool,
    /// What marks the ends of words in the names. It is empty if nothing does.
    pub mark: String,
    pub(super) boundary: Boundary,
    /// The token that is nothing but a boundary, unless it is a part of the word beside it.
    pub(super) separator: Option<u32>,
    /// What each token spells, with a space for a boundary. It is empty for one such as `<unk>`.
    pub(super) texts: Vec<Vec<u8>>,
}

impl Tokens {
    /// What is not given is found from the names. An empty `boundary_mark` stands for none.
    pub fn new(mut names: Vec<String>, blank: Option<&str>, boundary_mark: Option<&str>) -> Result<Self> {
        let blank = blank.map_or_else(|| Ok(find_blank(&names)), |given| given_blank(&names, given))?;
        let is_blank_added = blank == names.len();
        names.extend(is_blank_added.then(|| BLANKS[0].to_owned()));
        let others = || names.iter().enumerate().filter(|&(token, _)| token != blank).map(|(_, name)| name.as_str());
        let marked_by = |mark| Some((mark, boundary_of(mark, others)?));
        let (mark, boundary) = match boundary_mark {
            None => BOUNDARY_MARKS.into_iter().find_map(marked_by).unwrap_or(("", Boundary::None)),
            Some("") => ("", Boundary::None),
            Some(mark) => marked_by(mark).ok_or_else(|| {
                Error::unsuitable(Setting::WordBoundary, format!("names {mark:?}, which no token has at either end"))
            })?,
        };
        let mut texts = Vec::from_iter(names.iter().map(|name| text_of(name, mark, boundary)));
        // A model hardly ever gives a byte for a character that it has a token for.
        for (name, text) in names.iter().zip(&mut texts).filter(|(name, text)| is_bracketed(name) && text.len() == 1) {
            if *name != mark && others().any(|other| other.as_bytes().eq_ignore_ascii_case(text)) {
                text.clear();
            }
        }
        texts[blank].clear();
        let mark = mark.to_owned();
        let mut tokens = Self { names, blank: blank as u32, is_blank_added, mark, boundary, separator: None, texts };
        if boundary == Boundary::Separator {
            tokens.take_separator();
        }
        Ok(tokens)
    }

    /// Lets words follow each other with or without a boundary.
    pub fn make_boundary_optional(&mut self) {
        self.take_separator();
        self.texts.iter_mut().for_each(|text| text.retain(|&byte| byte != b' '));
        self.boundary = Boundary::None;
    }

    fn take_separator(&mut self) {
        if let Some(token) = self.texts.iter().position(|text| text == b" ") {
            self.texts[token].clear();
            self.separator = Some(token as u32);
        }
    }

    /// Whether they show the ends of words. Letters and their pieces do, and phones do not.
    pub fn have_boundary(&self) -> bool {
        self.boundary != Boundary::None || self.separator.is_some()
    }

    /// The case that they have, if they have only one.
    pub fn only_case(&self) -> Option<Case> {
        let has = |is_case: fn(char) -> bool| {
            self.texts.iter().flat_map(|it| str::from_utf8(it)).any(|it| it.contains(is_case))
        };
        match (has(char::is_uppercase), has(char::is_lowercase)) {
            (true, true) => None,
            (true, false) => Some(Case::Upper),
            (false, _) => Some(Case::Lower),
        }
    }

    /// Whether a model can give it in most frames only if it is the blank. Silence can fill a pause, and so can a
    /// separator in a table that names its blank.
    pub fn may_be_blank(&self, token: u32) -> bool {
        self.texts[token as usize].is_empty()
            && token != self.blank
            && !self.is_filler(token)
            && (Some(token) != self.separator || self.is_blank_added)
    }

    /// Whether it can stand between words and mean nothing: punctuation, a lone boundary, silence, a noise or a tag.
    pub(super) fn is_filler(&self, token: u32) -> bool {
        let (name, text) = (self.names[token as usize].to_lowercase(), &self.texts[token as usize]);
        let is_noise = is_bracketed(&name) && !NO_FILLERS.iter().any(|part| name.contains(part));
        let is_signs = !text.is_empty()
            && str::from_utf8(text).is_ok_and(|it| it.trim().chars().all(|sign| PUNCTUATION.contains(sign)));
        (is_noise || is_signs || (name == "sil" && !self.have_boundary()))
            && token != self.blank
            && Some(token) != self.separator
    }

    /// How many characters it spells.
    pub(super) fn letters(&self, token: u32) -> usize {
        String::from_utf8_lossy(&self.texts[token as usize]).trim().chars().count()
    }

    /// What a path with these tokens spells, without any boundaries or fillers.
    pub(super) fn spell(&self, path: &[u32]) -> String {
        let tokens = path.chunk_by(u32::eq).map(|run| run[0]).filter(|&token| !self.is_filler(token));
        let bytes = Vec::from_iter(tokens.flat_map(|token| &self.texts[token as usize]).copied());
        String::from_utf8_lossy(&bytes).split_whitespace().collect()
    }
}

/// It is one past the table if that has none, as with NeMo.
fn find_blank(names: &[String]) -> usize {
    let by_name = BLANKS.iter().find_map(|blank| names.iter().position(|name| name.eq_ignore_ascii_case(blank)));
    let is_first =
        (is_bracketed(&names[0]) && !names[0].to_lowercase().contains("unk") && !BOUNDARY_MARKS.contains(&&*names[0]))
            || SIGNS_FOR_BLANK.contains(&&*names[0]);
    let is_last = SIGNS_FOR_BLANK[1..].contains(&&*names[names.len() - 1]);
    by_name.or(is_first.then_some(0)).unwrap_or(names.len() - usize::from(is_last))
}

/// A column, or else a name. Many tables have digits, and none of those is a blank.
fn given_blank(names: &[String], given: &str) -> Result<usize> {
    let by_number = || given.parse().ok().filter(|&column| column <= names.len());
    by_number().or_else(|| names.iter().position(|name| name == given)).ok_or_else(|| {
        Error::unsuitable(Setting::Blank, format!("names {given:?}, which is neither a token nor the id of one"))
    })
}

fn is_bracketed(name: &str) -> bool {
    matches!(name.as_bytes(), [b'<', _, .., b'>'] | [b'[', _, .., b']'])
}

/// How a mark is used in these names, if it is.
fn boundary_of<'n, N: Iterator<Item = &'n str>>(mark: &str, names: impl Fn() -> N) -> Option<Boundary> {
    let is_in_piece = |rest: Option<&str>| rest.is_some_and(|rest| rest.contains(char::is_alphanumeric));
    if names().any(|name| is_in_piece(name.strip_prefix(mark))) {
        Some(Boundary::Leading)
    } else if names().any(|name| is_in_piece(name.strip_suffix(mark))) {
        Some(Boundary::Trailing)
    } else {
        names().any(|name| name == mark && ![CONTINUES, IS_CONTINUED].contains(&mark)).then_some(Boundary::Separator)
    }
}

fn text_of(name: &str, mark: &str, boundary: Boundary) -> Vec<u8> {
    // SentencePiece spells a character that it lacks by the bytes of its UTF-8.
    let byte = name.strip_prefix("<0x").and_then(|it| u8::from_str_radix(it.strip_suffix('>')?, 16).ok());
    let text = match (mark, boundary) {
        _ if name == mark => " ".to_owned(),
        _ if is_bracketed(name) => {
            return Vec::from_iter(byte.filter(|byte| byte.is_ascii_graphic() || (0x80..=0xF4).contains(byte)));
        }
        (CONTINUES, _) => name.strip_prefix(mark).map_or_else(|| format!(" {name}"), str::to_owned),
        (IS_CONTINUED, _) => name.strip_suffix(mark).map_or_else(|| format!("{name} "), str::to_owned),
        (_, Boundary::Leading | Boundary::Trailing) => name.replace(mark, " "),
        _ => name.to_owned(),
    };
    // A token with several words cannot be a part of one.
    if text.trim().contains(char::is_whitespace) { Vec::new() } else { text.into_bytes() }
}

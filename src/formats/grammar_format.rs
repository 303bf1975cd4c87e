//! The grammar formats: telling them apart, and writing any of them.

use std::io::Write;
use std::path::Path;

use super::{lcfg, nltk, pda, speech, text};
use crate::grammar::Grammar;
use crate::lcfg::{Lcfg, Lexicalization};
use crate::pda::{Pda, Strategy};
use crate::{Limits, Result};

/// A format that grammars are read and written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GrammarFormat {
    /// NLTK's `.cfg` and `.pcfg`.
    Nltk,
    /// The JSpeech Grammar Format 1.0.
    Jsgf,
    /// The ABNF form of the Speech Recognition Grammar Specification 1.0.
    SrgsAbnf,
    /// Its XML form.
    SrgsXml,
    /// NLTK's `.fcfg`.
    NltkFeatures,
    /// A [pushdown automaton](super::pda). A grammar is written as its bottom-up shift-reduce automaton.
    Pda,
    /// A [lexicalized grammar](super::lcfg). A grammar is [lexicalized](Lcfg::of_grammar) to be written so.
    Lcfg,
}

/// What a speech grammar declares about itself.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Header {
    /// JSGF's name for the grammar.
    pub name: Option<String>,
    /// A language code. SRGS needs one, and is written with `en-US` if there is none.
    pub language: Option<String>,
    /// Whether the words are telephone keys.
    pub dtmf: bool,
    /// The language that SRGS's tags are written in.
    pub tag_format: Option<String>,
    /// SRGS's tags outside all rules.
    pub tags: Vec<String>,
}

impl Header {
    /// Its language, unless that is no code. A writer puts it into the file as it is, which anything else would spoil.
    pub(crate) fn language_code(&self) -> Option<&str> {
        let is_code =
            |code: &&str| !code.is_empty() && code.chars().all(|c| c.is_ascii_alphanumeric() || "-_".contains(c));
        self.language.as_deref().filter(is_code)
    }
}

impl GrammarFormat {
    /// The format that an extension names. `.gram` is taken for JSGF, though ABNF has it too.
    pub fn of_extension(path: &Path) -> Option<Self> {
        match &*path.extension()?.to_string_lossy().to_lowercase() {
            "cfg" | "pcfg" => Some(Self::Nltk),
            "fcfg" => Some(Self::NltkFeatures),
            "jsgf" | "jsg" | "gram" => Some(Self::Jsgf),
            "pda" => Some(Self::Pda),
            "lcfg" => Some(Self::Lcfg),
            "abnf" => Some(Self::SrgsAbnf),
            "grxml" | "xml" => Some(Self::SrgsXml),
            _ => None,
        }
    }

    /// The format that a file's first statement shows, or else its extension, or else NLTK's. The extensions `.pda`
    /// and `.lcfg` come first.
    pub fn detect(bytes: &[u8], path: &Path) -> Self {
        let start = text::decode_start(bytes);
        if let Some(header) = nltk::PrintedHeader::find(&start) {
            return if start[header.start].ends_with(']') { Self::NltkFeatures } else { Self::Nltk };
        }
        let shown = Self::shown_by(&start);
        match (shown.or(Self::of_extension(path)).unwrap_or(Self::Nltk), Self::of_extension(path)) {
            (_, Some(named @ (Self::Pda | Self::Lcfg))) => named,
            _ if start.lines().any(|line| line.trim_start().starts_with("%initial")) => Self::Pda,
            (Self::Nltk, _) if starts_with_tree(&start) => Self::Lcfg,
            (Self::Nltk, named) if named == Some(Self::NltkFeatures) || start.lines().any(has_features) => {
                Self::NltkFeatures
            }
            (format, _) => format,
        }
    }

    /// The format that a text's first statement shows.
    pub(super) fn shown_by(text: &str) -> Option<Self> {
        let mut rest = text.trim_start();
        while let Some((_, after)) = [("//", "\n"), ("/*", "*/"), ("#", "\n")]
            .iter()
            .find_map(|(open, close)| rest.strip_prefix(open)?.split_once(close))
        {
            rest = after.trim_start();
        }
        let line = rest.lines().next().unwrap_or_default();
        let (keyword, after) =
            line.split_at(line.find(|c: char| c.is_whitespace() || "<$;".contains(c)).unwrap_or(line.len()));
        let has_arrow = |text: &str| ["->", "→"].iter().any(|it| text.trim_start().starts_with(it));
        let is_rule = has_arrow(after) || text::words(line).nth(1).is_some_and(|second| second == "->");
        speech::declared_format(text).or(match (&*keyword.to_ascii_lowercase(), after.trim_start().chars().next()) {
            ("", _)
                if line.starts_with("<?") || line.starts_with("<!") || text::words(line).next() == Some("<grammar") =>
            {
                Some(Self::SrgsXml)
            }
            _ if is_rule || line.starts_with("Grammar with ") => Some(Self::Nltk),
            ("grammar" | "import", _) | ("public", Some('<')) => Some(Self::Jsgf),
            ("", Some('<')) if line.split_once('>').is_some_and(|(_, it)| it.trim_start().starts_with('=')) => {
                Some(Self::Jsgf)
            }
            ("language" | "mode" | "root" | "tag-format", _) | ("" | "public" | "private", Some('$')) => {
                Some(Self::SrgsAbnf)
            }
            _ => None,
        })
    }

    /// Whether it is JSGF or SRGS, which alone have tags and a header.
    pub fn is_speech(self) -> bool {
        matches!(self, Self::Jsgf | Self::SrgsAbnf | Self::SrgsXml)
    }

    /// Writes a grammar. Names that the format cannot hold are respelt, and such words are an error.
    ///
    /// The speech formats get the useful rules, with the start as their one public rule. Their readers
    /// normalize each rule's weights, so those are first spread in a way that this does not change:
    /// all derivations keep their ratios. The other formats have no place for tags or for the header.
    ///
    /// ```
    /// use lcfst::formats::{GrammarFormat, Header, nltk};
    ///
    /// let (grammar, mut text) = (nltk::parse("S -> 'yes' [3] | 'no' [1]")?, Vec::new());
    /// GrammarFormat::Jsgf.write(&grammar.normalized(), &Header::default(), &Default::default(), &mut text)?;
    /// assert!(text.ends_with(b"public <S> = /0.75/ yes\n    | /0.25/ no;\n"));
    /// # Ok::<(), lcfst::Error>(())
    /// ```
    pub fn write(self, grammar: &Grammar, header: &Header, limits: &Limits, mut out: impl Write) -> Result<()> {
        match self {
            Self::Nltk => nltk::write(&grammar.without_tags(), out),
            Self::NltkFeatures => nltk::write_featureless(&grammar.without_tags(), out),
            Self::Pda => pda::write(&Pda::of_grammar(&grammar.without_tags(), Strategy::BottomUp), out),
            Self::Lcfg => {
                lcfg::write(&Lcfg::of_grammar(&grammar.without_tags(), Lexicalization::default(), limits)?, out)
            }
            Self::Jsgf | Self::SrgsAbnf | Self::SrgsXml => {
                out.write_all(speech::write(grammar, self, header, limits)?.as_bytes())?;
                Ok(out.flush()?)
            }
        }
    }
}

/// Whether the first line that is no comment or directive starts with `(` or with `@name =`.
fn starts_with_tree(text: &str) -> bool {
    let first = text.lines().map(str::trim_start).find(|line| !line.is_empty() && !line.starts_with(['#', '%']));
    let is_naming = |(name, _): (&str, &str)| name.starts_with('@') && name.split_whitespace().count() == 1;
    first.is_some_and(|line| line.starts_with('(') || line.split_once('=').is_some_and(is_naming))
}

/// Whether a rule's line, before any word or comment, has a name and then `[NUM=` or `[+WH`.
fn has_features(line: &str) -> bool {
    let line = line.split(['\'', '"', '#']).next().unwrap_or_default();
    line.match_indices('[').any(|(at, _)| {
        let inside = line[at + 1..].trim_start();
        let after = inside.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
        let is_signed = inside.strip_prefix(['+', '-']).is_some_and(|it| it.starts_with(char::is_alphabetic));
        line[..at].ends_with(char::is_alphanumeric) && (is_signed || after.trim_start().starts_with('='))
    })
}

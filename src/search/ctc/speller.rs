//! A machine's words and a model's tokens as keys that can be walked side by side.
//!
//! A word's key is its letters, with the space that its tokens would have. Then each row of tokens whose keys make up
//! the word's is a spelling. A spelling from a lexicon is a key too, in which each token has a code of its own.

use rustc_hash::FxHashMap;

use super::tokens::{Boundary, Case, Tokens};
use crate::search::compared;
use crate::search::keys::Keys;
use crate::support::Rows;

/// The first byte of a token's code, and what stands before each byte of a key whose case counts. No text has either.
const CODE: u8 = 0xFF;
const EXACT: u8 = 0xFE;

/// A word of a lexicon, and its tokens.
pub(crate) type LexiconEntry = (String, Vec<u32>);

pub(crate) struct Speller {
    pub tokens: Tokens,
    /// The words that have no spelling.
    pub unspelt: Vec<u32>,
    /// Those that a lexicon lacks, and that are spelt by their letters.
    pub unlisted: Vec<u32>,
    pub(super) token_keys: Keys,
    pub(super) word_keys: Keys,
    /// For each word, the ranks of its keys.
    pub(super) ranks: Rows<u32>,
    pub(super) wildcard: Option<u32>,
    /// The tokens that can begin a word of garbage, and those that can continue one.
    pub(super) garbage_tokens: [Vec<u32>; 2],
    /// The tokens that may stand between words and mean nothing.
    pub(super) fillers: Vec<u32>,
}

impl Speller {
    /// With a lexicon, the other words are spelt by their letters only if the tokens are known to be letters.
    pub fn new(
        tokens: Tokens,
        case: Option<Case>,
        lexicon: Option<&[LexiconEntry]>,
        words: &[&str],
        wildcard: Option<u32>,
    ) -> Self {
        let case = case.or(tokens.only_case());
        let mut spelt_alike = FxHashMap::<String, u32>::default();
        words
            .iter()
            .filter(|_| case.is_none())
            .for_each(|word| *spelt_alike.entry(compared(word, true)).or_default() += 1);
        // Tokens in both cases must tell apart the words that differ in nothing else.
        let case_of =
            |word| case.unwrap_or_else(|| if spelt_alike[&compared(word, true)] > 1 { Case::Exact } else { Case::Any });
        let cases = case.map_or(vec![Case::Any, Case::Exact], |case| vec![case]);
        let all_tokens = || 0..tokens.names.len() as u32;
        let in_each_case = all_tokens().flat_map(|token| cases.iter().map(move |&case| (token, case)));
        let letters =
            Vec::from_iter(in_each_case.filter_map(|(token, case)| Some((letter_key(&tokens, token, case)?, token))));
        let codes =
            Vec::from_iter(all_tokens().filter(|_| lexicon.is_some()).map(|token| (code(token).to_vec(), token)));
        let token_keys = Keys::new(letters.iter().chain(&codes).map(|(key, token)| (&key[..], *token)));

        let listed = Listed::new(lexicon.unwrap_or_default(), tokens.separator);
        let (mut keys, mut unspelt, mut unlisted) = (Vec::new(), Vec::new(), Vec::new());
        for (word, text) in (0..).zip(words).filter(|&(word, _)| Some(word) != wildcard) {
            let mut own = listed.keys_of(text).to_vec();
            if own.is_empty() && (lexicon.is_none() || tokens.have_boundary()) {
                own.extend(
                    letter_keys(text, tokens.boundary, case_of(text)).filter(|key| is_spelt_by(key, &token_keys)),
                );
                unlisted.extend((lexicon.is_some() && !own.is_empty()).then_some(word));
            }
            unspelt.extend(own.is_empty().then_some(word));
            keys.extend(own.into_iter().map(|key| (key, word)));
        }
        let word_keys = Keys::new(keys.iter().map(|(key, word)| (&key[..], *word)));
        let ranks = Rows::group(words.len(), word_keys.items.pairs().map(|(rank, &word)| (word, rank)));

        let begins_word = |token: &u32| tokens.texts[*token as usize].starts_with(b" ");
        let in_garbage = all_tokens().filter(|&it| !tokens.texts[it as usize].is_empty() && !tokens.is_filler(it));
        let garbage_tokens = match tokens.boundary {
            Boundary::Leading => in_garbage.partition(begins_word).into(),
            _ => [in_garbage.clone().collect(), in_garbage.collect()],
        };
        let fillers = all_tokens().filter(|&token| tokens.is_filler(token)).collect();
        Self { tokens, unspelt, unlisted, token_keys, word_keys, ranks, wildcard, garbage_tokens, fillers }
    }

    /// Whether any word can be heard.
    pub fn spells_a_word(&self) -> bool {
        self.word_keys.items.len() > 0 || self.wildcard.is_some()
    }
}

/// The keys that a lexicon gives its words.
struct Listed {
    by_word: FxHashMap<String, Vec<Vec<u8>>>,
    /// A lexicon often has another case than the grammar.
    by_word_in_any_case: FxHashMap<String, Vec<Vec<u8>>>,
}

impl Listed {
    fn new(lexicon: &[LexiconEntry], separator: Option<u32>) -> Self {
        let mut listed = Self { by_word: FxHashMap::default(), by_word_in_any_case: FxHashMap::default() };
        for (word, tokens) in lexicon {
            // Flashlight ends each spelling with the separator, which the last word of an utterance need not have.
            let is_in_word = |token: &u32| Some(*token) != separator;
            let Some((first, last)) = tokens.iter().position(is_in_word).zip(tokens.iter().rposition(is_in_word))
            else {
                continue;
            };
            let key = Vec::from_iter(tokens[first..=last].iter().flat_map(|&token| code(token)));
            listed.by_word.entry(compared(word, false)).or_default().push(key.clone());
            listed.by_word_in_any_case.entry(compared(word, true)).or_default().push(key);
        }
        listed
    }

    fn keys_of(&self, word: &str) -> &[Vec<u8>] {
        if self.by_word.is_empty() {
            return &[];
        }
        let in_any_case = || self.by_word_in_any_case.get(&compared(word, true));
        self.by_word.get(&compared(word, false)).or_else(in_any_case).map_or(&[], Vec::as_slice)
    }
}

fn code(token: u32) -> [u8; 5] {
    let [a, b, c, d] = token.to_be_bytes();
    [CODE, a, b, c, d]
}

/// The key of a token that spells something in this case.
fn letter_key(tokens: &Tokens, token: u32, case: Case) -> Option<Vec<u8>> {
    let bytes = Some(&tokens.texts[token as usize]).filter(|text| !text.is_empty())?;
    let Ok(text) = str::from_utf8(bytes) else { return Some(in_case(bytes.clone(), case)) };
    let is_excluded = match case {
        Case::Upper => text.contains(char::is_lowercase),
        Case::Lower => text.contains(char::is_uppercase),
        Case::Any | Case::Exact => false,
    };
    (!is_excluded).then(|| in_case(compared(text, case != Case::Exact).into_bytes(), case))
}

/// A word's key, and the same as it is written, which tokens for single bytes can spell.
fn letter_keys(word: &str, boundary: Boundary, case: Case) -> impl Iterator<Item = Vec<u8>> {
    let as_written =
        (!word.is_ascii()).then(|| if case == Case::Exact { word.to_owned() } else { word.to_lowercase() });
    let with_boundary = move |key: String| match boundary {
        Boundary::Leading => format!(" {key}"),
        Boundary::Trailing => format!("{key} "),
        Boundary::Separator | Boundary::None => key,
    };
    [compared(word, case != Case::Exact)]
        .into_iter()
        .chain(as_written)
        .map(move |key| in_case(with_boundary(key).into_bytes(), case))
}

fn in_case(key: Vec<u8>, case: Case) -> Vec<u8> {
    if case == Case::Exact { key.into_iter().flat_map(|byte| [EXACT, byte]).collect() } else { key }
}

/// Whether some row of tokens makes up a key.
fn is_spelt_by(key: &[u8], tokens: &Keys) -> bool {
    let mut is_reached = Vec::from_iter((0..=key.len()).map(|place| place == 0));
    for start in 0..key.len() {
        let mut prefix = Some(tokens.empty_prefix()).filter(|_| is_reached[start]);
        for end in start + 1..=key.len() {
            prefix = prefix.and_then(|prefix| tokens.extended(prefix, &key[end - 1..end]));
            let Some(prefix) = prefix else { break };
            is_reached[end] |= prefix.rank().is_some();
        }
    }
    !key.is_empty() && is_reached[key.len()]
}

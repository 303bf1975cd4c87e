//! Keeping tags through transforms, in one of two ways.
//!
//! As words, tags stay exactly where they are, but count as symbols: one before a left-recursive call
//! hides the recursion, and one after a right-recursive call makes it self-embedding. As notes beside
//! the rules ([`Carried`]) they change no rule's shape, and those two kinds must move.

mod carry;
mod empty_and_unary;
mod marks;
mod place;

pub(crate) use carry::Carried;
pub(crate) use marks::{Mark, Marks, with_marks};

use super::{Binarization, Transformed, binarize, remove_nullary, remove_unary_cycles, sides};
use crate::grammar::Grammar;
use crate::semiring::Semiring;
use crate::{Limits, Result};

/// Applies a transform so that each derivation keeps its tags, in their order. To the transform a
/// tag is a word.
///
/// ```
/// use lcfst::formats::{ReadOptions, parse_grammar};
/// use lcfst::transform::{keeping_tags, remove_left_recursion};
///
/// let text = b"#JSGF V1.0; grammar g; public <s> = tea | <s> and tea {more};";
/// let grammar = parse_grammar(text, "g.jsgf", &ReadOptions::default())?.grammar;
/// let result = keeping_tags(&grammar, |it| remove_left_recursion(it, &lcfst::Limits::default()))?;
/// assert!(result.has_tags() && result.recursion().left.is_empty());
/// # Ok::<(), lcfst::Error>(())
/// ```
pub fn keeping_tags<W: Semiring>(
    grammar: &Grammar<W>,
    transform: impl FnOnce(&Grammar<W>) -> Result<Transformed<W>>,
) -> Result<Grammar<W>> {
    if !grammar.has_tags() {
        return Ok(transform(grammar)?.grammar);
    }
    Ok(grammar.restore_tags(&transform(&grammar.with_tags_as_words())?.grammar))
}

/// A grammar with the same sentences and weights in which no left recursion hides behind a tag.
///
/// A tag before a left-recursive call moves behind that call. The list names the tags that did.
/// Where a phrase is empty in several ways, it keeps the tags of the best.
pub fn expose_left_recursion<W: Semiring>(grammar: &Grammar<W>, limits: &Limits) -> Result<(Grammar<W>, Vec<String>)> {
    if !grammar.has_tags() {
        return Ok((grammar.clone(), Vec::new()));
    }
    let carried = Carried::new(grammar.clone(), limits)
        .apply(|it| binarize(it, Binarization::Right, limits))?
        .apply(|it| remove_nullary(it, limits))?
        .apply(|it| remove_unary_cycles(it, limits))?
        .apply(|it| sides::split(it, sides::Purpose::StackHeight, limits))?;
    let (spelt, moved) = carried.place_tags(false);
    Ok((grammar.restore_tags(&spelt), moved.into_iter().map(|tag| grammar.tags.texts.get(tag).to_owned()).collect()))
}

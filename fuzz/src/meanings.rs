//! Spans, captures, typed and unspaced text, the next words and the list of all sentences, through the front door.

use lcfst::formats::text;
use lcfst::pipeline::{Config, Details};

use crate::{limits, ok};

/// Checks a saved machine on some of its sentences.
pub fn check_meanings(lcf: &[u8], sentences: &[String]) {
    for (typed, unspaced) in [(false, false), (true, false), (false, true), (true, true)] {
        let config = Config::default().limits(limits()).typed(typed).unspaced(unspaced);
        let source = config.read(lcf, "m.lcf").expect("a saved machine opens");
        // The seeds call their start by these names. A machine from an old file has no rules at all.
        let recognizer =
            ["S", "s"].into_iter().find_map(|it| ok(source.recognizer_capturing(Details::default().spans(true), [it])));
        let Some(recognizer) = recognizer.or_else(|| ok(source.recognizer())) else { return };
        for sentence in sentences {
            let line = if unspaced { String::from_iter(text::words(sentence)) } else { sentence.clone() };
            let Some(answer) = ok(recognizer.answer(&line)) else { continue };
            // A word that begins with an accent becomes a part of the letter before it.
            assert!(answer.accepted || (unspaced && !line.is_ascii()), "a sentence is lost as {line:?}");
            for span in answer.spans.iter().flatten() {
                assert!(line.chars().take(span.end).skip(span.start).eq(span.text.chars()), "{answer:?}");
            }
            assert!(ok(recognizer.continuations(&line)).is_none_or(|it| it.complete == answer.accepted), "{line:?}");
        }
        if !typed && !unspaced {
            ok(source.all_sentences(..10)).into_iter().flatten().take(3).for_each(|sentence| _ = ok(sentence));
        }
    }
}

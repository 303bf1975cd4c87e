#![no_main]

use std::sync::LazyLock;

use lcfst::approx::{Machine, Options, StdFst, compile_fst};
use lcfst::formats::{Dictionary, att, kaldi::WordIds, nltk};
use lcfst::semiring::CostSemiring;
use lcfst_fuzz::{limits, ok, written};

const WORDS: [&str; 3] = ["a", "b", "é"];

static FST: LazyLock<StdFst> = LazyLock::new(|| {
    let grammar = nltk::parse("S -> 'a' S | 'b' 'é'").expect("the grammar is valid");
    compile_fst(&grammar, &Options::default()).expect("the grammar is small").fst
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some(dictionary) = ok(Dictionary::read(bytes, "words.dict")) {
        ok(dictionary.check(WORDS));
    }
    let Some(ids) = ok(WordIds::read(bytes, "words.txt")) else { return };
    let has_words = ok(ids.check(WORDS)).is_some();
    let Some(relabelled) = ok(ids.relabel(&FST)) else { return };
    assert!(has_words, "an FST got ids from a table that lacks its words");
    written(|out| att::write(&relabelled, out));

    let labelled = ids.label(&relabelled).expect("the table has its own ids");
    let machine = Machine::from_fst(&labelled, CostSemiring::Tropical, &limits()).expect("the FST is small");
    let accepts = |sentence| machine.matcher(&limits()).check(sentence).expect("the FST is small").is_accepted();
    assert!(accepts("a a b é") && !accepts("a é b"), "labelling does not undo relabelling");
});

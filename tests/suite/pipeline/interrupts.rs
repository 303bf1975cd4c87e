//! Work that is stopped at any checkpoint leaves what it used as good as new.

use lcfst::pipeline::{Bound, Config, Details, MachineFormat, MachineKind, Source, Wanted, interruptible};

use crate::support::command::project;

/// Stops `work` on one value at its first chance, then at its second, and so on. It must end with a new value's answer.
fn check<T>(make: impl Fn() -> T, work: impl Fn(&T) -> String) {
    let (expected, value) = (work(&make()), make());
    let attempt = |chances: usize| {
        let mut asked = 0..;
        interruptible(move || asked.next() == Some(chances), || work(&value))
    };
    let chances = std::iter::successors(Some(0), |chances| Some(chances + 1 + chances / 8));
    let (stops, answer) = chances.enumerate().find_map(|(stops, chances)| Some((stops, attempt(chances)?))).unwrap();
    assert!(stops > 1, "it was stopped only {stops} times");
    assert_eq!(answer, expected);
}

fn english() -> Source {
    Source::open(project("grammars/english.cfg")).unwrap()
}

fn sentences() -> Vec<String> {
    english().generate(7).unwrap().lengths(5..=30).take(200).map(Result::unwrap).collect()
}

#[test]
fn a_recognizer_gives_the_same_answers() {
    let (source, sentences) = (english(), sentences());
    check(
        || source.recognizer_capturing(Details::default(), ["NP"]).unwrap(),
        |recognizer| sentences.iter().map(|it| recognizer.answer(it).unwrap().to_string()).collect(),
    );
}

#[test]
fn a_filter_and_a_parser_give_the_same_answers() {
    let (source, sentences) = (english(), sentences());
    check(
        || source.exact_filter().unwrap(),
        |filter| sentences.iter().map(|it| filter.accepts(&it[..it.len() - 1]).unwrap().to_string()).collect(),
    );
    check(
        || source.parser().unwrap(),
        |parser| sentences.iter().map(|it| parser.parse(it, Wanted::Count).unwrap().to_string()).collect(),
    );
}

#[test]
fn a_decoder_gives_the_same_answer() {
    let source = Config::default().tokens(project("grammars/vocab.json")).open(project("grammars/home.cfg")).unwrap();
    check(
        || source.decoder().unwrap(),
        |decoder| format!("{:?}", decoder.decode_file(project("grammars/heard.npy")).unwrap()),
    );
}

#[test]
fn a_source_compiles_to_the_same_machine() {
    check(
        || Config::default().bound(Bound::Depth(2)).open(project("grammars/english.cfg")).unwrap(),
        |source| format!("{:?}", source.compile(MachineKind::Recognizer, MachineFormat::Att).unwrap().bytes()),
    );
}

#[test]
fn a_panic_is_no_interruption() {
    assert!(std::panic::catch_unwind(|| interruptible(|| false, || panic!("a fault of the caller"))).is_err());
}

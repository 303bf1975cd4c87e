//! The types own what they need, and keep their caches to themselves.

use std::sync::OnceLock;

use lcfst::Limits;
use lcfst::pipeline::{
    Algorithm, Answer, Compiled, Config, Details, Event, Filter, Info, Note, Parsed, Parser, ParserOptions, Recognizer,
    Sentences, Source, Staging, Transform, Tree,
};
use proptest::prelude::*;

use crate::dense::{random_words, spell};
use crate::reference::spans::least_cost;
use crate::reference::toy::any_grammar;
use crate::support::command::{Folder, project};
use crate::support::properties::config;

const _: () = {
    const fn is_owned<T: Send + Sync + 'static>() {}
    const fn is_shared<T: Send + Sync + Clone + 'static>() {}
    is_shared::<(Config, Source, Recognizer, Filter, Parser, Transform, Compiled)>();
    is_shared::<(Answer, Parsed, Tree, Info, Event)>();
    is_owned::<(Sentences, Staging, lcfst::Error)>();
};

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn clones_on_several_threads_outlive_their_source_and_agree_with_brute_force(toy in any_grammar(), seed: u64) {
        let source = Source::from_grammar(toy.grammar(), &Config::default().threads(3)).unwrap();
        let tools = (source.recognizer().unwrap(), source.exact_filter().unwrap(), source.parser().unwrap());
        drop(source);
        let mut random = fastrand::Rng::with_seed(seed);
        let lines: Vec<_> = (0..30).map(|at| random_words(&mut random, 1 + at % 6)).collect();
        let spawn = || {
            let ((recognizer, filter, parser), lines) = (tools.clone(), Vec::from_iter(lines.iter().map(|it| spell(it))));
            let answer = move |line: &String| {
                let has_tree = parser.parse(line, lcfst::pipeline::Wanted::Count).unwrap().is_parsed();
                (recognizer.accepts(line).unwrap(), filter.accepts(line).unwrap(), has_tree)
            };
            std::thread::spawn(move || Vec::from_iter(lines.iter().map(answer)))
        };
        for thread in [spawn(), spawn(), spawn()] {
            for (words, (in_subset, passes, has_tree)) in lines.iter().zip(thread.join().unwrap()) {
                let is_sentence = least_cost(&toy, words).is_finite();
                prop_assert_eq!((passes, has_tree), (is_sentence, is_sentence));
                prop_assert!(is_sentence || !in_subset);
            }
        }
        let decided = tools.1.decisions();
        let by_machines = decided.rejected_by_superset + decided.accepted_by_subset;
        prop_assert_eq!(by_machines + decided.rejected_by_parser + decided.accepted_by_parser, 90);
    }
}

#[test]
fn a_recognizer_can_be_called_from_its_own_callback() {
    let source = Source::from_text("#JSGF V1.0; grammar g; public <s> = a {x} | b;").unwrap();
    let (recognizer, mut tags) = (source.recognizer_with(Details::default().tags(true)).unwrap(), Vec::new());
    let tags_of = |line: &[u8]| recognizer.answer(str::from_utf8(line).unwrap()).unwrap().tags;
    recognizer.check_lines(b"a\nc\nb\n", |line, _| tags.push(tags_of(line))).unwrap();
    assert_eq!(tags, [Some(vec!["x".to_owned()]), None, Some(vec![])]);
}

#[test]
fn the_next_sentence_is_answered_after_one_that_fails() {
    let mut limits = Limits::default();
    limits.max_chart_words = 3;
    let parser = Config::default().limits(limits).read("S -> S S | 'a'", "g.cfg").unwrap().parser().unwrap();
    assert!(parser.best("a a a a").unwrap_err().is_limit());
    assert_eq!(parser.best("a a").unwrap().unwrap().to_string(), "(S (S a) (S a))");
}

#[test]
fn a_stream_that_fails_ends_its_lines() {
    struct Broken;
    impl std::io::Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> std::io::Result<usize> {
            Err(std::io::ErrorKind::ConnectionReset.into())
        }
    }
    let lines = Source::from_text("S -> 'a'").unwrap().lines(std::io::Read::chain(&b"a\na\n"[..], Broken)).unwrap();
    assert_eq!(Vec::from_iter(lines.take(9).map(|line| line.is_ok())), [true, true, false]);
}

#[test]
fn a_dash_is_a_file_like_any_other() {
    for result in [Source::open("-"), Config::default().slot("N", "-").read("S -> N", "g.cfg")] {
        let error = result.unwrap_err();
        assert!(matches!(error.without_place(), lcfst::Error::Io(it) if it.kind() == std::io::ErrorKind::NotFound));
    }
    let folder = Folder::with_grammar("S -> N");
    folder.write("lines.txt", "Kim\nLee\n");
    assert_eq!(folder.feed("apply g.cfg lines.txt --slot N=-", "Kim").done(), "accept\tKim\nreject\tLee\n");
}

#[test]
fn saving_never_replaces_an_input_or_leaves_a_part() {
    let folder = Folder::with_grammar("S -> N | '<eps>'");
    folder.write("list.fst", "Kim");
    folder.write("old.fst", "old");
    let source = Config::default().slot("N", folder.path("list.fst")).open(folder.path("g.cfg")).unwrap();
    assert_eq!(source.save(folder.path("list.fst")).unwrap_err().kind(), lcfst::ErrorKind::Setting);
    assert_eq!(source.save(folder.path("old.fst")).unwrap_err().kind(), lcfst::ErrorKind::Unsupported);
    assert_eq!((folder.read("list.fst"), folder.read("old.fst")), (b"Kim".to_vec(), b"old".to_vec()));
    assert_eq!(folder.files(), ["g.cfg", "list.fst", "old.fst"]);
}

#[test]
fn a_listener_can_use_the_parser_that_calls_it() {
    static PARSER: OnceLock<Parser> = OnceLock::new();
    static HEARD: OnceLock<Option<Tree>> = OnceLock::new();
    let config = Config::default().on_event(|event| {
        if matches!(event, Event::Note(Note::ContextFreeTrees)) {
            HEARD.set(PARSER.get().unwrap().best("the fox slept").unwrap()).unwrap();
        }
    });
    let source = config.open(project("grammars/story.lcfg")).unwrap();
    let parser = PARSER.get_or_init(|| source.parser_with(ParserOptions::default().algorithm(Algorithm::Cky)).unwrap());
    let tree = parser.best("the fox slept").unwrap();
    assert!(tree.is_some() && HEARD.get() == Some(&tree));
}

//! Results print and serialize as the command's do, and notes arrive as data.

use std::fs;
use std::sync::{Arc, Mutex};

use lcfst::pipeline::{
    Bound, Config, Details, Event, Fidelity, MachineFormat, MachineKind, Named, Note, Source, Step, Transform, Wanted,
    Warning,
};
use serde_json::{Value, json, to_value};

use crate::support::command::{Folder, project};

fn sample(name: &str) -> (String, String) {
    let sentences = project(&format!("grammars/{}.txt", name.split_once('.').unwrap().0));
    (project(&format!("grammars/{name}")), fs::read_to_string(sentences).unwrap() + "no such words\n")
}

/// The events of some work.
fn events<T>(work: impl FnOnce(Config) -> lcfst::Result<T>) -> Vec<Event> {
    let heard = Arc::new(Mutex::new(Vec::new()));
    let sink = heard.clone();
    work(Config::default().on_event(move |event| sink.lock().unwrap().push(event))).unwrap();
    heard.lock().unwrap().clone()
}

#[test]
fn a_tree_serializes_as_the_command_prints_it() {
    for name in ["arithmetic.pcfg", "pizza.grxml", "shop.fcfg", "story.lcfg"] {
        let (path, text) = sample(name);
        let (folder, parser) = (Folder::new(), Source::open(&path).unwrap().parser().unwrap());
        folder.write(name, fs::read(&path).unwrap());
        for (line, mut printed) in text.lines().zip(folder.feed(&format!("parse {name} --json"), &text).json()) {
            let fields = printed.as_object_mut().unwrap();
            let (_, is_parsed) = (fields.remove("sentence"), fields.remove("parsed") == Some(true.into()));
            let tree = parser.best(line).unwrap();
            let ours: Value = serde_json::from_str(&serde_json::to_string(&tree).unwrap()).unwrap();
            assert_eq!(ours, if is_parsed { printed } else { Value::Null }, "{name}: {line}");
            assert!(tree.is_none_or(|tree| tree.words().eq(line.split_whitespace())));
        }
    }
}

#[test]
fn nodes_know_their_children_and_words() {
    let parser = Source::from_text("S -> A E 'c'\nA -> 'a' 'b'\nE ->").unwrap().parser().unwrap();
    let tree = parser.best("a b c").unwrap().unwrap();
    let children = tree.root().children().map(|it| (it.label(), it.is_word(), Vec::from_iter(it.words())));
    assert_eq!(Vec::from_iter(children), [("A", false, vec!["a", "b"]), ("E", false, vec![]), ("c", true, vec!["c"])]);
    assert_eq!(tree.to_string(), "(S (A a b) (E) c)");
}

#[test]
fn a_very_deep_tree_prints_and_overflows_no_stack() {
    let source = Config::default().bound(Bound::Depth(2)).read("S -> S 'a' | 'a'", "g.cfg").unwrap();
    let tree = |words| source.parser().unwrap().best(&"a ".repeat(words)).unwrap().unwrap();
    assert_eq!(tree(100_000).json().matches('[').count(), 100_000);
    assert!(serde_json::to_string(&tree(100_000)).unwrap_err().to_string().contains("500 levels"));
    assert!(serde_json::to_string(&tree(500)).unwrap().ends_with(&format!("{}}}", tree(500).json())));
}

#[test]
fn counts_and_sums_serialize_at_any_size() {
    let parser = Source::from_text("S -> S S [0.5] | 'a' [0.5]").unwrap().parser().unwrap();
    let parsed = |words, wanted| to_value(parser.parse(&"a ".repeat(words), wanted).unwrap()).unwrap();
    // These are Catalan numbers.
    assert_eq!(parsed(5, Wanted::Count), json!({"count": 14}));
    assert_eq!(parsed(41, Wanted::Count), json!({"count": "2622127042276492108820"}));
    assert!((parsed(3, Wanted::Sum)["sum"]["cost"].as_f64().unwrap() - 16f64.ln()).abs() < 1e-9);
}

#[test]
fn an_answer_has_only_the_details_that_were_asked_for() {
    let source = Source::from_text("#JSGF V1.0; grammar g; public <s> = a b {x};").unwrap();
    let answer = |details, line| source.recognizer_with(details).unwrap().answer(line).unwrap();
    let tagged = answer(Details::default().cost(false).tags(true), "a b");
    assert_eq!(tagged.to_string(), "accept\ta b\t[\"x\"]");
    assert_eq!(to_value(tagged).unwrap(), json!({"sentence": "a b", "accepted": true, "tags": ["x"]}));
    assert_eq!(
        to_value(answer(Details::default(), "a b")).unwrap(),
        json!({"sentence": "a b", "accepted": true, "cost": 0.0})
    );
    let rejected =
        json!({"sentence": "b", "accepted": false, "failed_at": 1, "word": "b", "reason": "unexpected word"});
    assert_eq!(to_value(answer(Details::default(), "b")).unwrap(), rejected);
}

#[test]
fn the_facts_are_typed() {
    let config = Config::default().bound(Bound::Depth(1));
    let info = config.read("S -> '(' S ')' [0.5] | 'x' [0.5]", "g.cfg").unwrap().info().unwrap();
    let (grammar, depths, language) = (info.grammar.unwrap(), info.depths.unwrap(), info.language.unwrap());
    assert!(grammar.rules == 2 && grammar.total_cost.unwrap().unwrap().abs() < 1e-6);
    assert!((depths.depths[0].probability.unwrap() - 0.75).abs() < 1e-6);
    assert_eq!(language.guarantee.fidelity, Fidelity::Subset);
    assert_eq!(language.shortest_lost.flatten().unwrap().sentence.unwrap(), "( ( x ) )");
}

#[test]
fn notes_and_warnings_arrive_as_data_and_name_no_flag() {
    let text = "S -> '(' S ')' | 'x' | Undefined";
    let heard = events(|config| config.read(text, "g.cfg")?.recognizer());
    let has = |test: fn(&Event) -> bool| heard.iter().any(test);
    assert!(has(
        |it| matches!(it, Event::Warning(Warning::Reading { diagnostics, .. }) if diagnostics[0].column == 24)
    ));
    assert!(has(|it| matches!(it, Event::Note(Note::Machine(it)) if it.bound == Bound::Depth(4))));
    assert!(has(|it| matches!(it, Event::Note(Note::SelfEmbedding { count: 1, .. }))));
    assert!(has(|it| matches!(it, Event::Began(_))));
    assert!(!has(|it| matches!(it, Event::Note(note) if note.to_string().contains("--"))));
    assert_eq!(Source::from_text(text).unwrap().warnings().len(), 1);
}

#[test]
fn a_transform_reports_the_size_after_each_step() {
    let transform = Transform::new([Step::Trim, Step::from_name("binarize-left").unwrap()]).measure(true);
    let heard = events(|it| it.read("S -> 'a' 'b' 'c'\nU -> 'u'", "g.cfg")?.transform(&transform));
    let sizes =
        heard.iter().filter_map(|it| if let Event::Measured(it) = it { Some((it.step, it.rules)) } else { None });
    assert!(sizes.eq([(None, 2), (Some(Step::Trim), 1), (Some(Step::BinarizeLeft), 2)]));
}

#[test]
fn a_table_is_given_only_where_it_explains_the_labels() {
    let (folder, text) = (Folder::new(), "#JSGF V1.0; grammar g; public <s> = go {x};");
    folder.write("words.txt", "<eps> 0\ngo 501\n");
    let tables = |config: Config, kind, format| {
        let compiled = config.read(text, "g.jsgf").unwrap().compile(kind, format).unwrap();
        [compiled.word_table(), compiled.output_table()]
            .map(|table| table.ok().map(|it| String::from_utf8(it).unwrap()))
    };
    let (words, tags) = (Some("<eps>\t0\ngo\t1\n".to_owned()), Some("<eps>\t0\nx\t1\n<empty>\t2\n".to_owned()));
    let with_ids = || Config::default().symbols(folder.path("words.txt"));
    assert_eq!(tables(Config::default(), MachineKind::Tags, MachineFormat::Att)[0], words);
    assert_eq!(tables(Config::default(), MachineKind::Tags, MachineFormat::Lcf), [words, None]);
    assert_eq!(tables(with_ids(), MachineKind::Recognizer, MachineFormat::Att), [None, None]);
    assert_eq!(tables(with_ids(), MachineKind::Tags, MachineFormat::Att), [None, tags]);
}

#[test]
fn a_sum_that_diverges_serializes_unlike_one_of_no_trees() {
    let source = Source::from_text("S -> S | 'x'").unwrap();
    let sum = |sentence| to_value(source.parser().unwrap().parse(sentence, Wanted::Sum).unwrap()).unwrap();
    assert_eq!(sum("x"), json!({"sum": {"weight": "inf", "cost": null}}));
    assert_eq!(sum("y"), json!({"sum": {"weight": "0", "cost": null}}));
}

#[test]
fn a_verdict_serializes_with_its_position() {
    let recognizer = Source::from_text("S -> 'x'").unwrap().recognizer().unwrap();
    let verdicts = ["x", "x x"].map(|sentence| recognizer.check(sentence).unwrap());
    assert_eq!(to_value(verdicts).unwrap(), json!(["accepted", {"unexpected_word": 1}]));
}

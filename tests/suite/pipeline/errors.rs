//! An error has a kind, a place and facts, and leaves the flags to the command.

use std::fs;
use std::path::Path;

use lcfst::formats::GrammarFormat;
use lcfst::pipeline::{Bound, Config, MachineFormat, MachineKind, Source, Step, Target, Transform, Wanted};
use lcfst::transform::Binarization;
use lcfst::{Conflict, Error, ErrorKind, Hint, Limit, Limits, Setting};

use crate::support::command::project;

const NESTED: &str = "S -> '(' S ')' | '[' S ']' | 'x'";

fn compiled(config: Config, text: &str, format: MachineFormat) -> lcfst::Result<Vec<u8>> {
    Ok(config.read(text, "g.cfg")?.compile(MachineKind::Recognizer, format)?.bytes().to_vec())
}

#[track_caller]
fn conflict<T: std::fmt::Debug>(result: lcfst::Result<T>) -> (Setting, Conflict) {
    let error = result.unwrap_err();
    assert!(error.kind() == ErrorKind::Setting && error.place().is_some(), "{error}");
    let Error::Setting { setting, conflict, .. } = error.without_place() else { panic!("{error}") };
    (*setting, (**conflict).clone())
}

#[test]
fn each_error_names_its_file_and_any_line() {
    let mut limits = Limits::default();
    limits.max_rule_length = 2;
    let errors = [
        Config::default().read("S -> 'a'\n  S 'b'", "g.cfg"),
        Config::default().limits(limits).read("S -> T\nT -> 'a' 'b' 'c'", "g.cfg"),
        Config::default().read("text", "g.lcf"),
        Config::default().dictionary("missing.dict").read("S -> 'a'", "g.cfg"),
    ];
    let found = errors.map(Result::unwrap_err).map(|error| (error.kind(), error.place().unwrap().to_string()));
    let expected = [
        (ErrorKind::BadGrammar, "g.cfg:2:5"),
        (ErrorKind::Limit, "g.cfg:2:1"),
        (ErrorKind::BadFile, "g.lcf"),
        (ErrorKind::Io, "missing.dict"),
    ];
    assert_eq!(found, expected.map(|(kind, place)| (kind, place.to_owned())));
}

#[test]
fn a_setting_that_does_not_suit_is_named_with_its_facts() {
    let (setting, unknown) = conflict(Config::default().start("Drnk").read("S -> Drink\nDrink -> 'tea'", "g.cfg"));
    assert_eq!(setting, Setting::Start);
    assert!(
        matches!(unknown, Conflict::UnknownName { name, nearest: Some(it), .. } if name == "Drnk" && it == "Drink")
    );

    let lcf = compiled(Config::default(), NESTED, MachineFormat::Lcf).unwrap();
    assert_eq!(
        conflict(Config::default().bound(Bound::Depth(1)).read(&lcf, "g")),
        (Setting::Bound, Conflict::NeedsGrammar)
    );
    assert_eq!(conflict(Source::from_text(&lcf).unwrap().parser()), (Setting::Parser, Conflict::NeedsCarriedGrammar));

    let transform = |transform| conflict(Source::from_text(NESTED).unwrap().transform(&transform));
    assert_eq!(transform(Transform::new([Step::Union])), (Setting::With, Conflict::NeededBy("union")));
    assert_eq!(transform(Transform::default().dimension(2)), (Setting::Dimension, Conflict::Unused(vec!["dimension"])));
}

#[test]
fn the_hints_on_a_machine_that_is_too_large_work() {
    let config = Config::default().limits(Limits::default().with_max_states(100));
    let error = compiled(config.clone().bound(Bound::Depth(9)), NESTED, MachineFormat::Fst).unwrap_err();
    assert_eq!(error.limit(), Some(Limit::States));
    assert!(error.hints().len() >= 4, "{:?}", error.hints());
    for hint in error.hints() {
        let (config, mut format) = (config.clone().bound(Bound::Depth(9)), MachineFormat::Fst);
        let config = match *hint {
            Hint::RunLazily => {
                format = MachineFormat::Lcf;
                config
            }
            Hint::UseDepth { depth, needs_left_binarization: true, .. } => {
                config.bound(Bound::Depth(depth)).binarization(Some(Binarization::Left))
            }
            Hint::UseDepth { depth, .. } => config.bound(Bound::Depth(depth)),
            Hint::UseSuperset { least_states: None, .. } => config.bound(Bound::Superset),
            Hint::MakeRoom { max_states, .. } => config.limits(Limits::default().with_max_states(max_states)),
            _ => panic!("{hint:?}"),
        };
        compiled(config, NESTED, format).unwrap();
    }
}

#[test]
fn other_errors_have_their_hints() {
    let hints = |error: Option<Error>| Vec::from_iter(error.unwrap().hints().into_iter().cloned());
    let missing = Source::from_text("#JSGF V1.0; grammar g; public <s> = <other.name>;").err();
    assert_eq!(hints(missing), [Hint::AddFolder, Hint::FillSlot("other.name".into())]);
    let gaining = compiled(Config::default(), "S -> S 'a' [2] | 'a' [1]", MachineFormat::Fsg).err();
    assert_eq!(hints(gaining), [Hint::Normalize]);
    let to_features = Transform::default().to(Target::Text(GrammarFormat::NltkFeatures));
    assert_eq!(hints(Source::from_text("S -> 'a' [0.5]").unwrap().transform(&to_features).err()), [Hint::DropWeights]);
}

/// `Limit::flag` was released, and stays.
#[test]
fn no_text_of_the_library_names_a_flag() {
    fn check(path: &Path) {
        if path.is_dir() {
            return fs::read_dir(path).unwrap().for_each(|entry| check(&entry.unwrap().path()));
        }
        if path.starts_with(project("src/cli")) || path.ends_with("limits.rs") {
            return;
        }
        for line in fs::read_to_string(path).unwrap().lines().filter(|line| !line.trim_start().starts_with("//")) {
            // OpenFst's own flags have an underscore.
            let is_flag = |word: &str| {
                word.strip_prefix("--").is_some_and(|it| it.starts_with(char::is_alphabetic) && !it.contains('_'))
            };
            assert!(!line.split([' ', '"', '`']).any(is_flag), "{}: {line}", path.display());
        }
    }
    check(Path::new(&project("src")));
}

#[test]
fn a_value_that_the_command_would_refuse_is_a_wrong_setting() {
    for bound in [Bound::Depth(0), Bound::Repeats(0), Bound::Keep(0)] {
        assert_eq!(conflict(Config::default().bound(bound).read(NESTED, "g.cfg")).0, Setting::Bound);
    }
    for (text, name) in [(NESTED, "g.cfg"), ("S[A=1] -> 'x'", "g.fcfg")] {
        assert_eq!(conflict(Config::default().drop_features(["B"]).read(text, name)).0, Setting::DropFeatures);
    }
    let source = Source::from_text(NESTED).unwrap();
    assert_eq!(conflict(source.transform(&Transform::default().language("en US;"))).0, Setting::Language);
    assert_eq!(conflict(source.transform(&Transform::new([Step::Dimension]).dimension(0))).0, Setting::Dimension);
    assert_eq!(source.parser().unwrap().parse("x", Wanted::Trees(0)).unwrap_err().kind(), ErrorKind::Setting);

    let superset = Config::default().bound(Bound::Superset).read(NESTED, "g.cfg").unwrap();
    let error = superset.compile(MachineKind::Oracle, MachineFormat::Fst).unwrap_err();
    assert_eq!((error.kind(), error.hints()), (ErrorKind::Setting, vec![&Hint::UseSubset]));
}

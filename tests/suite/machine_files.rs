//! `.lcf` and `.fst` files: old ones open, and damaged ones do no harm.

use lcfst::Limits;
use lcfst::approx::{Bound, Fidelity, Machine, Options, Oracle};
use lcfst::formats::{lcf, nltk, openfst};
use lcfst::pipeline::{Config, Details};

use crate::support::command::project;
use crate::support::openfst::written;

/// Each file of `fixtures/lcf-v1`, with its bound and whether it accepts deep and unbalanced brackets.
const VERSION_1: [(&str, Bound, [bool; 2]); 5] = [
    ("exact", Bound::Automatic, [false, false]),
    ("depth", Bound::Depth(2), [false, false]),
    ("repeats", Bound::Repeats(2), [false, false]),
    ("keep", Bound::Keep(2), [true, true]),
    ("superset", Bound::Superset, [true, false]),
];

/// The same for `fixtures/lcf-v2`. Its superset forgets nothing.
const VERSION_2: [(&str, Bound, [bool; 2]); 4] = [
    ("depth", Bound::Depth(2), [false, false]),
    ("repeats", Bound::Repeats(2), [false, false]),
    ("keep", Bound::Keep(2), [true, true]),
    ("superset", Bound::Superset, [true, false]),
];

fn fixture(name: &str) -> Vec<u8> {
    of_version(1, name)
}

pub fn of_version(version: u32, name: &str) -> Vec<u8> {
    std::fs::read(project(&format!("fixtures/lcf-v{version}/{name}.lcf"))).unwrap()
}

pub fn with_checksum(mut bytes: Vec<u8>) -> Vec<u8> {
    let (checked, checksum) = bytes.split_last_chunk_mut().unwrap();
    *checksum = crc32fast::hash(checked).to_le_bytes();
    bytes
}

/// Does all that a user could do with a machine. Only a panic or a hang is wrong.
fn exercise(machine: &Machine) {
    let mut limits = Limits::default();
    (limits.cache_bytes, limits.max_sentence_words) = (1 << 20, 100);
    let mut matcher = machine.matcher(&limits);
    for sentence in ["", "é", "( ( x + é ) + x )", "( ( ( x ) ) ) ) )"] {
        _ = (matcher.check(sentence), matcher.cost(sentence), matcher.tags(sentence));
    }
    _ = (machine.sampler(1, &limits).sentence(), machine.is_empty());
    if let Some(Ok(oracle)) = machine.grammar().map(|(grammar, options)| Oracle::lazy(grammar, &options)) {
        _ = oracle.best("( x + é )");
    }
    // Forgetting makes weighted loops that take the whole budget to prove not determinizable.
    if machine.estimate(&limits).is_ok_and(|size| size.states < 1000.0) && machine.fidelity() != Fidelity::Superset {
        _ = machine.to_fst(&crate::support::properties::modest());
    }
}

#[test]
fn files_of_version_1_open_whole() {
    for (name, bound, expected) in VERSION_1 {
        let machine = lcf::read(&fixture(name)).unwrap();
        assert_eq!(machine.bound(), bound);
        let mut matcher = machine.matcher(&Limits::default());
        let mut weight = |sentence: &str| matcher.cost(sentence).unwrap().map_or(0.0, |cost| (-cost).exp());
        assert!((weight("é") - 0.5 * 0.25).abs() < 1e-12, "{name}");
        assert!((weight("x + é") - 0.5 * 0.5 * 0.5 * 0.25).abs() < 1e-12, "{name}");
        assert_eq!(weight("( x )") > 0.0, name != "exact");
        let deep = ["( ( ( ( ( ( x ) ) ) ) ) )", "( ( ( ( x ) ) )"];
        assert_eq!(deep.map(|sentence| weight(sentence) > 0.0), expected, "{name}");
    }
}

#[test]
fn files_of_version_2_open_whole() {
    for (name, bound, expected) in VERSION_2 {
        let machine = lcf::read(&of_version(2, name)).unwrap();
        assert_eq!(machine.bound(), bound);
        let mut matcher = machine.matcher(&Limits::default());
        let mut weight = |sentence: &str| matcher.cost(sentence).unwrap().map_or(0.0, |cost| (-cost).exp());
        assert!((weight("é !") - 0.25 * 0.5 * 0.125 * 0.5).abs() < 1e-9, "{name}");
        assert!((weight("x ! - é") - 0.5 * 0.5 * 0.125 * 0.25 * 0.25).abs() < 1e-9, "{name}");
        let deep = ["( ( ( ( ( ( x ) ) ) ) ) )", "( ( ( ( x ) ) )"];
        assert_eq!(deep.map(|sentence| weight(sentence) > 0.0), expected, "{name}");
    }
}

#[test]
fn version_1_has_no_left_recursion() {
    for (name, ..) in VERSION_2 {
        let mut bytes = of_version(2, name);
        bytes[8] = 1;
        assert_eq!(lcf::read(&with_checksum(bytes)).is_ok(), name == "keep", "{name}");
    }
}

#[test]
fn a_version_1_file_made_of_an_fst_opens() {
    let machine = lcf::read(&fixture("of-fst")).unwrap();
    assert_eq!(machine.fidelity(), Fidelity::Unknown);
    let cost = machine.matcher(&Limits::default()).cost("é").unwrap().unwrap();
    assert!(((-cost).exp() - 0.5 * 0.25).abs() < 1e-6);
}

#[test]
fn a_version_1_file_keeps_its_tags_and_its_garbage() {
    let machine = lcf::read(&fixture("tags")).unwrap();
    let tags = machine.matcher(&Limits::default()).tags("é + ( any thing ) + x").unwrap();
    assert_eq!(tags.unwrap(), ["é 1", "add", "x", "add"]);
}

#[test]
fn a_version_1_file_keeps_its_grammar() {
    let machine = lcf::read(&fixture("brackets")).unwrap();
    let (grammar, options) = machine.grammar().unwrap();
    assert_eq!((options.bound, options.binarization), (Bound::Depth(2), Some(lcfst::transform::Binarization::Left)));
    let best = Oracle::new(grammar, &options).unwrap().best("x + é").unwrap().unwrap();
    assert_eq!(
        (&*best.tree.bracketed(grammar), best.tree.weight(grammar).0),
        ("(Sum (Sum (Term x)) + (Term é))", 1.0 / 32.0)
    );
}

#[test]
fn a_version_1_file_keeps_the_features_that_it_dropped() {
    let machine = lcf::read(&fixture("dropped")).unwrap();
    assert_eq!((machine.fidelity(), machine.dropped_features()), (Fidelity::Neither, &["NUM".to_owned()][..]));
    assert!(machine.matcher(&Limits::default()).check("it x are").unwrap().is_accepted());
}

#[test]
fn a_version_1_file_keeps_ignoring_case_and_adding_up_derivations() {
    let machine = lcf::read(&fixture("any-case")).unwrap();
    assert_eq!((machine.ignores_case(), machine.semiring()), (true, lcfst::semiring::CostSemiring::Log));
    let cost = machine.matcher(&Limits::default()).cost("X + É").unwrap().unwrap();
    assert!(((-cost).exp() - 1.0 / 32.0).abs() < 1e-12 && machine.grammar().unwrap().0.ignores_case());
}

#[test]
fn any_damage_to_an_lcf_file_is_refused() {
    let bytes = fixture("repeats");
    for at in 0..bytes.len() {
        assert!(lcf::read(&bytes[..at]).is_err(), "cut at {at}");
        for bit in 0..8 {
            let mut damaged = bytes.clone();
            damaged[at] ^= 1 << bit;
            assert!(lcf::read(&damaged).is_err(), "byte {at}");
        }
    }
    assert!(lcf::read(&[&bytes[..], b"\n"].concat()).is_err());
}

#[test]
fn a_later_version_is_named() {
    let mut bytes = fixture("exact");
    bytes[8] = 99;
    assert!(lcf::read(&with_checksum(bytes)).unwrap_err().to_string().contains("format version 99"));
}

#[test]
fn a_cost_whose_sums_would_overflow_is_refused() {
    let machine = Machine::compile(&nltk::parse("S -> 'a' [0.5]").unwrap(), &Options::default()).unwrap();
    let mut bytes = Vec::new();
    lcf::write(&machine, &mut bytes).unwrap();
    let at = bytes.windows(8).position(|it| it == std::f64::consts::LN_2.to_le_bytes()).unwrap();
    bytes[at..at + 8].copy_from_slice(&1e308f64.to_le_bytes());
    assert!(lcf::read(&with_checksum(bytes)).unwrap_err().to_string().contains("a cost is out of range"));
}

#[test]
fn wrong_tables_under_a_right_checksum_do_no_harm() {
    let (mut refused, mut opened) = (0, 0);
    let first = VERSION_1.map(|(name, ..)| name).into_iter().chain(["tags", "brackets"]).map(fixture);
    for bytes in first.chain(["depth", "superset"].map(|name| of_version(2, name))) {
        for (at, value) in (20..bytes.len() - 4).flat_map(|at| [0, 1, 2, 3, 5, 0x7F, 0xFF].map(|value| (at, value))) {
            let mut damaged = bytes.clone();
            damaged[at] = value;
            match lcf::read(&with_checksum(damaged)) {
                Ok(machine) => {
                    exercise(&machine);
                    opened += 1;
                }
                Err(_) => refused += 1,
            }
        }
    }
    assert!(refused > 0 && opened > 0);
}

/// The spans and captures of one sentence, as fields.
fn meaning(bytes: &[u8]) -> lcfst::Result<String> {
    let mut limits = Limits::default();
    limits.cache_bytes = 1 << 20;
    let source = Config::default().limits(limits).read(bytes, "m.lcf")?;
    let answer =
        source.recognizer_capturing(Details::default().spans(true), ["item", "GARBAGE"])?.answer("a é and say so")?;
    let spans = answer.spans.iter().flatten().map(|it| format!("{}={}", it.tag, it.text));
    let captures = answer.captures.iter().flatten().map(|it| format!("{}={}", it.rule, it.text));
    Ok(Vec::from_iter(spans.chain(captures)).join(", "))
}

#[test]
fn version_4_has_its_rules_and_wrong_ones_do_no_harm() {
    let bytes = of_version(4, "rules");
    assert_eq!(meaning(&bytes).unwrap(), "é=é, more=a é and say so, item=a é, item=say so, GARBAGE=so");
    let mut copy = Vec::new();
    lcf::write(&lcf::read(&bytes).unwrap(), &mut copy).unwrap();
    assert_eq!(meaning(&copy).unwrap(), meaning(&bytes).unwrap());

    let mut malformed = 0;
    for (at, value) in (20..bytes.len() - 4).flat_map(|at| [0, 1, 2, 3, 5, 0x7F, 0xFF].map(|value| (at, value))) {
        let mut damaged = bytes.clone();
        damaged[at] = value;
        malformed +=
            usize::from(meaning(&with_checksum(damaged)).is_err_and(|it| it.to_string().contains("its rules")));
    }
    assert!(malformed > 100);
}

#[test]
fn a_damaged_fst_does_no_harm() {
    let grammar = nltk::parse("S -> 'x' [0.5] | S '+' 'é' [0.5]").unwrap();
    let bytes = written(&lcfst::approx::compile_fst(&grammar, &Options::default()).unwrap().fst);
    for at in 0..bytes.len() {
        assert!(openfst::read(&bytes[..at]).is_err(), "cut at {at}");
        for value in [0, 1, 2, 0x7F, 0x80, 0xFF] {
            let mut damaged = bytes.clone();
            damaged[at] = value;
            if let Ok(machine) =
                openfst::read(&damaged).and_then(|fst| Machine::from_fst(&fst, Default::default(), &Limits::default()))
            {
                exercise(&machine);
            }
        }
    }
}

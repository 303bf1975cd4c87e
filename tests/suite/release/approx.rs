//! Machines: compiling, matching, listing, and the parsers and filters that they guide.

use lcfst::approx::{
    self, Bimachine, Bound, Bracketer, Choose, Decoder, Fidelity, Form, Machine, Options, Oracle, Prefilter, StdFst,
    Verdict,
};
use lcfst::formats::fcfg;
use lcfst::rustfst::fst_traits::{ExpandedFst, Fst};
use lcfst::semiring::CostSemiring;
use lcfst::transform::Binarization;
use lcfst::{Limits, Size};

use super::{AMBIGUOUS, ATTACH, DRINKS, LAMP, SUMS, cfg, limits, rounded, speech, weight};

const DEEP: &str = "( ( ( ( ( x ) + x ) + x ) + x ) + x ) + x";

fn bounded(bound: Bound) -> Options {
    Options::default().bound(bound)
}

fn compile(grammar: &str, options: &Options) -> Machine {
    Machine::compile(&cfg(grammar), options).unwrap()
}

fn of_fst(fst: &StdFst) -> Machine {
    Machine::from_fst(fst, CostSemiring::Tropical, &limits()).unwrap()
}

fn accepts(machine: &Machine, sentence: &str) -> bool {
    machine.matcher(&limits()).check(sentence).unwrap().is_accepted()
}

fn chance(machine: &Machine, sentence: &str) -> Option<f64> {
    machine.matcher(&limits()).cost(sentence).unwrap().map(|cost| rounded((-cost).exp()))
}

fn counts(size: Size) -> (f64, f64) {
    (size.states, size.arcs)
}

#[test]
fn options_have_their_defaults_and_setters() {
    let choices = |it: &Options| (it.bound, it.binarization, it.semiring, it.decoder, it.limits.max_states);
    let mixed = Some(Binarization::Mixed);
    assert_eq!(
        choices(&Options::default()),
        (Bound::Automatic, mixed, CostSemiring::Tropical, Decoder::Any, 5_000_000)
    );
    assert_eq!((Bound::default(), Decoder::default(), approx::DEFAULT_DEPTH), (Bound::Automatic, Decoder::Any, 4));
    let mut small = limits();
    small.max_states = 9;
    let options = bounded(Bound::Keep(2)).binarization(None).semiring(CostSemiring::Log).decoder(Decoder::Kaldi);
    assert_eq!(choices(&options.limits(small)), (Bound::Keep(2), None, CostSemiring::Log, Decoder::Kaldi, 9));
}

#[test]
fn each_bound_draws_its_line() {
    let sentences = ["( x ) + x", "( ( x ) + x ) + x", DEEP, "( ( ( ( x ) ) )", "x +"];
    let line = |bound| {
        let machine = compile(SUMS, &bounded(bound));
        (machine.bound(), machine.fidelity(), sentences.map(|it| u8::from(accepts(&machine, it))))
    };
    assert_eq!(line(Bound::Automatic), (Bound::Depth(4), Fidelity::Subset, [1, 1, 0, 0, 0]));
    assert_eq!(line(Bound::Depth(2)), (Bound::Depth(2), Fidelity::Subset, [1, 0, 0, 0, 0]));
    assert_eq!(line(Bound::Repeats(1)), (Bound::Repeats(1), Fidelity::Subset, [1, 0, 0, 0, 0]));
    assert_eq!(line(Bound::Keep(2)), (Bound::Keep(2), Fidelity::Superset, [1, 1, 1, 1, 0]));
    assert_eq!(line(Bound::Superset), (Bound::Superset, Fidelity::Superset, [1, 1, 1, 0, 0]));
    let exact = compile(DRINKS, &Options::default());
    assert_eq!((exact.bound(), exact.fidelity()), (Bound::Automatic, Fidelity::Exact));
}

#[test]
fn a_verdict_says_where_a_sentence_fails() {
    let machine = compile(DRINKS, &Options::default());
    let mut matcher = machine.matcher(&limits());
    let sentences = ["tea and tea", "tea and milk", "tea tea", "tea and", ""];
    let verdicts = sentences.map(|it| matcher.check(it).unwrap());
    assert_eq!(
        verdicts,
        [
            Verdict::Accepted,
            Verdict::UnknownWord(2),
            Verdict::UnexpectedWord(1),
            Verdict::Incomplete(2),
            Verdict::Incomplete(0)
        ]
    );
    assert_eq!(sentences.map(|it| matcher.check_words(it.split_whitespace()).unwrap()), verdicts);
    let (text, mut lines) = (sentences.join("\n") + "\n", Vec::new());
    matcher.check_lines(text.as_bytes(), |line, verdict| lines.push((line, verdict))).unwrap();
    assert_eq!(lines, sentences.map(str::as_bytes).into_iter().zip(verdicts).collect::<Vec<_>>());
}

#[test]
fn the_semiring_decides_what_a_sentence_costs() {
    let [best, sum] =
        [CostSemiring::Tropical, CostSemiring::Log].map(|it| compile(ATTACH, &Options::default().semiring(it)));
    assert_eq!(
        [chance(&best, AMBIGUOUS), chance(&sum, AMBIGUOUS), chance(&sum, "see")],
        [Some(0.035156), Some(0.052734), None]
    );
    assert_eq!((sum.semiring(), sum.is_weighted()), (CostSemiring::Log, true));
}

#[test]
fn a_machine_describes_itself() {
    let machine = compile(DRINKS, &Options::default());
    assert_eq!(machine.words().collect::<Vec<_>>(), ["and", "tea", "coffee"]);
    let statistics = machine.statistics();
    assert_eq!((statistics.words, statistics.word_classes, statistics.states, statistics.arcs), (3, 2, 3, 5));
    assert!(!machine.is_weighted() && !machine.is_empty() && machine.dropped_features().is_empty());
    assert!(compile("S -> P P\nP -> Q Q\nQ -> 'a' 'b'", &bounded(Bound::Depth(1))).is_empty());
}

#[test]
fn a_machine_gives_tags_unless_told_not_to() {
    let machine = Machine::compile(&speech(LAMP), &Options::default()).unwrap();
    assert_eq!(machine.tags().unwrap().collect::<Vec<_>>(), ["up", "down"]);
    let mut matcher = machine.matcher(&limits());
    assert_eq!(["please off", "please"].map(|it| matcher.tags(it).unwrap()), [Some(vec!["down"]), None]);
    assert!(Machine::compile(&speech(LAMP), &Options::default().tags(false)).unwrap().tags().is_none());

    let transducer = approx::compile_tag_fst(&speech(LAMP), &Options::default()).unwrap();
    assert_eq!(of_fst(&transducer.fst).matcher(&limits()).tags("on").unwrap().unwrap(), ["up"]);
}

#[test]
fn a_machine_takes_a_wildcard_any_case_or_its_grammar() {
    let plain = || compile(DRINKS, &Options::default());
    assert!(plain().wildcard().is_none() && !plain().ignores_case() && plain().grammar().is_none());
    let wild = plain().with_wildcard("tea");
    assert_eq!((wild.wildcard(), accepts(&wild, "milk and coffee")), (Some("tea"), true));
    let any_case = plain().ignoring_case().unwrap();
    assert!(any_case.ignores_case() && accepts(&any_case, "TEA"));
    let carrier = plain().with_grammar(&cfg(DRINKS), Binarization::Right);
    let (grammar, options) = carrier.grammar().unwrap();
    assert_eq!((grammar.rules().len(), options.binarization), (4, Some(Binarization::Right)));
}

#[test]
fn a_listed_machine_is_minimal_and_keeps_its_costs() {
    let (options, machine) = (bounded(Bound::Depth(2)), compile(SUMS, &bounded(Bound::Depth(2))));
    let listed = machine.to_fst(&limits()).unwrap();
    assert_eq!(counts(listed.size), (22.0, 47.0));
    assert_eq!((listed.form, listed.fidelity, listed.bound), (Form::Minimal, Fidelity::Subset, Bound::Depth(2)));
    assert_eq!((listed.semiring, listed.moved_tags.len(), listed.corpus_parsed), (CostSemiring::Tropical, 0, None));
    assert_eq!((Size::of(&listed.fst), listed.fst.num_states() as f64), (listed.size, listed.size.states));
    assert_eq!(listed.fst.input_symbols().unwrap().get_symbol(0), Some("<eps>"));
    assert!(machine.estimate(&limits()).unwrap().states >= listed.size.states);
    assert_eq!(approx::compile_fst(&cfg(SUMS), &options).unwrap().size, listed.size);

    for decoder in [Decoder::Any, Decoder::Kaldi, Decoder::PocketSphinx] {
        let again = of_fst(&machine.to_fst_for(decoder, &limits()).unwrap().fst);
        assert_eq!((again.fidelity(), chance(&again, "x + y")), (Fidelity::Unknown, Some(0.03125)));
    }
}

#[test]
fn dropped_features_make_a_subset_neither() {
    let features = fcfg::parse("S -> A[N=?n] S A[N=?n] | 'x'\nA[N=a] -> 'a'\nA[N=b] -> 'b'").unwrap();
    let lax = features.without_features(&["N"]).unwrap().instantiate(&limits()).unwrap();
    let machine = Machine::compile(&lax, &Options::default()).unwrap();
    assert_eq!((machine.fidelity(), machine.dropped_features()), (Fidelity::Neither, &["N".to_owned()][..]));
}

#[test]
fn a_listed_superset_fits_its_budget_and_loses_nothing() {
    let mut options = bounded(Bound::Superset).corpus(["( x )", "x x"]);
    options.limits.superset_states = 20;
    let listed = approx::compile_fst(&cfg(SUMS), &options).unwrap();
    assert_eq!((listed.fidelity, listed.corpus_parsed), (Fidelity::Superset, Some(1)));
    assert!(listed.size.states <= 20.0 && accepts(&of_fst(&listed.fst), DEEP));
}

#[test]
fn components_have_labels_after_the_words() {
    let components = compile(SUMS, &bounded(Bound::Depth(2))).components(&limits()).unwrap();
    let root = &components.parts[0];
    assert_eq!((root.label, components.symbols.get_symbol(root.label)), (6, Some("$0")));
    assert_eq!(components.size.states, components.parts.iter().map(|it| Size::of(&it.fst).states).sum::<f64>());
}

#[test]
fn depths_are_surveyed_and_chosen() {
    let (sums, mut options) = (cfg(SUMS), Options::default());
    let survey = approx::survey_depths(&sums, &options, 3).unwrap();
    assert_eq!((survey.least, survey.exact, survey.sizes.len()), (1, None, 3));
    assert_eq!(approx::survey_depths(&cfg(DRINKS), &options, 3).unwrap().exact, Some(1));
    assert_eq!(
        approx::weight_kept(&sums, &options, 3).unwrap().into_iter().map(rounded).collect::<Vec<_>>(),
        [0.580078, 0.836934, 0.932022]
    );

    options.limits.max_states = 16;
    let nested = cfg("S -> '(' S ')' | 'x'");
    let choose = |what| {
        let chosen = approx::choose_options(&nested, &options, what, |it| Ok(approx::compile_fst(&nested, it)?.size));
        chosen.map(|it| (it.bound, it.binarization)).unwrap()
    };
    assert_eq!(choose(Choose::Depth), (Bound::Depth(4), Some(Binarization::Mixed)));
    assert_eq!(choose(Choose::Binarization), (Bound::Automatic, Some(Binarization::Left)));
    assert_eq!(choose(Choose::DepthAndBinarization), (Bound::Depth(4), Some(Binarization::Mixed)));
}

#[test]
fn a_subset_names_a_loss_and_a_superset_its_precision() {
    let subset = compile("S -> '(' S ')' | 'x'", &bounded(Bound::Depth(2)));
    let loss = subset.shortest_loss(&limits()).unwrap();
    assert_eq!((&*loss.sentence.unwrap().join(" "), loss.fewest_words), ("( ( ( ( x ) ) ) )", 9));
    assert_eq!(compile(DRINKS, &Options::default()).shortest_loss(&limits()), None);

    let (sums, superset) = (cfg(SUMS).unweighted(), compile(SUMS, &bounded(Bound::Keep(1))));
    let precision = superset.precision(50, 1, &limits(), |it| Ok(weight(&sums, it) > 0.0)).unwrap();
    assert!(0 < precision.grammatical && precision.grammatical < precision.sampled && precision.sampled <= 50);
    assert_eq!(weight(&sums, &precision.ungrammatical[0].join(" ")), 0.0);
}

#[test]
fn a_seed_gives_the_same_walks() {
    let machine = compile(DRINKS, &Options::default());
    let mut sampler = machine.sampler(7, &limits());
    assert_eq!(
        [(); 3].map(|()| sampler.sentence().unwrap().join(" ")),
        ["coffee and tea and tea and tea", "tea", "tea"]
    );
}

#[test]
fn the_oracle_finds_just_the_parses_within_its_bound() {
    let (sums, options) = (cfg(SUMS), bounded(Bound::Depth(2)));
    let (listed, lazy) = (Oracle::new(&sums, &options).unwrap(), Oracle::lazy(&sums, &options).unwrap());
    assert!(listed.bimachine().is_some() && lazy.bimachine().is_none());
    let tree = "(Sum (Sum (Term x)) + (Term y))";
    for oracle in [listed, lazy] {
        assert_eq!(oracle.best("x + y").unwrap().unwrap().tree.bracketed(&sums), tree);
        assert_eq!((oracle.bound(), oracle.parse(DEEP).unwrap().is_empty()), (Bound::Depth(2), true));
    }
    let bimachine = Bimachine::new(&sums, &options).unwrap();
    assert_eq!(bimachine.walk("x + y", |_| 0).unwrap().unwrap().tree.bracketed(&sums), tree);
    assert_eq!(rounded(bimachine.parse("x + y").unwrap().total().unwrap().0), 0.03125);
}

#[test]
fn the_oracle_is_listed_with_its_table() {
    let oracle = approx::compile_oracle_fst(&cfg("S -> 'a' 'b'"), &Options::default()).unwrap();
    assert_eq!(
        (oracle.fidelity, oracle.bound, oracle.size),
        (Fidelity::Exact, Bound::Automatic, Size::of(&oracle.fst))
    );
    assert_eq!(oracle.stacks, ["S", "", "S - 'a'"]);
    assert_eq!(oracle.table.iter().map(|row| format!("{row:?}")).collect::<Vec<_>>(), ["[1]", "[2]", "[0]"]);
    assert!(accepts(&of_fst(&oracle.fst), "b a"));
}

#[test]
fn brackets_stand_for_a_tree() {
    let (sums, options) = (cfg(SUMS), bounded(Bound::Depth(2)));
    let bracketer = Bracketer::new(&sums, &options).unwrap();
    let brackets = bracketer.brackets("x + y").unwrap().unwrap();
    assert_eq!(brackets, "[Sum x Term⟩ Sum⟩ ⟨⟨* + +⟩ ⟨⟨Term y ]");
    assert_eq!(bracketer.brackets(DEEP).unwrap(), None);
    assert_eq!(approx::decode_brackets(&sums, &brackets).unwrap().bracketed(&sums), "(Sum (Sum (Term x)) + (Term y))");
    let transducer = of_fst(&approx::compile_bracket_fst(&sums, &options).unwrap().fst);
    assert_eq!(transducer.matcher(&limits()).tags("x + y").unwrap().unwrap().join(" "), brackets);
}

#[test]
fn a_prefilter_decides_what_its_machines_can() {
    let (sums, options, sentences) = (cfg(SUMS), bounded(Bound::Depth(2)), ["x +", "( x )", DEEP]);
    let (both, one) = (Prefilter::new(&sums, &options).unwrap(), Prefilter::superset_only(&sums, &options));
    let (mut both, mut one) = (both.screen(&Limits::default()), one.screen(&Limits::default()));
    assert_eq!(sentences.map(|it| both.decide(it)), [Some(false), Some(true), None]);
    assert_eq!(sentences.map(|it| one.decide(it)), [Some(false), None, None]);
    let mut finished =
        |it| both.decide_if_faster(it, |known| Ok(known.unwrap_or_else(|| weight(&sums.unweighted(), it) > 0.0)));
    assert_eq!(sentences.map(|it| finished(it).unwrap()), [false, true, true]);
}

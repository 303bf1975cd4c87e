//! Pushdown automata.

use lcfst::Size;
use lcfst::formats;
use lcfst::pda::{Algorithm, Pda, PdaParser, Runner, Strategy};
use lcfst::semiring::{Count, Real};

use super::{AMBIGUOUS, ATTACH, PAIRS, cfg, limits, rounded, weight};

const ALGORITHMS: [Algorithm; 3] = [Algorithm::Lang, Algorithm::Butoi, Algorithm::ButoiTopDown];

fn pairs() -> Pda {
    formats::pda::parse(PAIRS).unwrap()
}

fn stringsum(pda: &Pda, sentence: &str) -> f64 {
    rounded(Runner::new(pda, Algorithm::default(), &limits()).stringsum(sentence).unwrap().0)
}

#[test]
fn an_automaton_is_built_transition_by_transition() {
    let mut pda: Pda = Pda::new("p");
    let (from, to, symbol, word) = (pda.initial().state, pda.add_state("q"), pda.add_symbol("X"), pda.add_word("a"));
    let id = pda.add_transition((from, &[symbol]), Some(word), (to, &[symbol, symbol]), Real(0.5));
    pda.set_initial(from, &[symbol]);
    pda.set_accepting(to, &[symbol, symbol]);
    assert_eq!((&pda.initial().stack, pda.accepting().state), (&vec![symbol], to));

    let it = pda.transition(id);
    assert_eq!((it.id, it.from, it.word, it.to, it.weight), (id, from, Some(word), to, &Real(0.5)));
    assert_eq!((it.pop, it.push), (&[symbol][..], &[symbol, symbol][..]));
    assert_eq!([from.index(), to.index(), symbol.index(), id.index()], [0, 1, 0, 0]);
    assert_eq!([pda.state_name(to), pda.symbol_name(symbol), pda.word(word)], ["q", "X", "a"]);
    assert_eq!([pda.states().len(), pda.symbols().len(), pda.transitions().len()], [2, 1, 1]);
    assert!(pda.is_weighted() && pda.is_deterministic());
    assert_eq!(stringsum(&pda, "a"), 0.5);
}

#[test]
fn every_algorithm_finds_the_runs() {
    for algorithm in ALGORITHMS {
        let runner = Runner::new(&pairs(), algorithm, &limits());
        assert_eq!(["a b", "a"].map(|it| runner.stringsum(it).unwrap()), [Real(0.25), Real(0.0)]);
        assert_eq!(runner.count("a b").unwrap(), Count::from(1));
        assert_eq!(runner.best("a b").unwrap().unwrap().iter().map(|id| id.index()).collect::<Vec<_>>(), [0, 1, 2]);
    }
    assert_eq!(Algorithm::default(), Algorithm::Butoi);
}

#[test]
fn each_form_keeps_the_stringsums() {
    let (pda, limits) = (pairs(), &limits());
    let forms = |it: &Pda| [it.is_top_down(), it.is_bottom_up(), it.is_simple(), it.is_normal_form()];
    assert_eq!(forms(&pda), [false; 4]);
    let made = [pda.to_top_down(), pda.to_bottom_up(), pda.to_simple(), pda.normal_form(limits).unwrap()];
    for (form, it) in made.iter().enumerate() {
        assert!(forms(it)[form] && stringsum(it, "a a b b") == 0.125, "{form}");
    }
    for it in [Ok(pda.binarize()), pda.remove_nullary(limits), pda.remove_unary(limits), pda.trim(limits)] {
        assert_eq!(stringsum(&it.unwrap(), "a a b b"), 0.125);
    }
    assert_eq!(stringsum(&pda.reversed(), "b b a a"), 0.125);
    assert_eq!(stringsum(&pda.map_weights(|it| Real(2.0 * it.0)), "a b"), 2.0);
}

#[test]
fn an_automaton_is_analysed() {
    let pda = pairs();
    assert_eq!((pda.is_deterministic(), pda.is_probabilistic(&limits()).unwrap()), (false, true));
    assert_eq!(rounded(pda.allsum(&limits()).unwrap().0), 1.0);
    assert_eq!(Size::of(&pda.stack_language(&limits()).unwrap()).to_string(), "2 states and 2 arcs");
}

#[test]
fn grammars_and_automata_convert_both_ways() {
    let grammar = cfg(ATTACH);
    assert_eq!(weight(&pairs().to_grammar(&limits()).unwrap(), "a a b b"), 0.125);
    for strategy in [Strategy::BottomUp, Strategy::TopDown] {
        let pda = Pda::of_grammar(&grammar, strategy);
        assert_eq!(pda.is_top_down(), strategy == Strategy::TopDown);
        assert_eq!(stringsum(&pda, AMBIGUOUS), weight(&grammar, AMBIGUOUS));
    }
    assert_eq!(Strategy::default(), Strategy::BottomUp);
    for algorithm in ALGORITHMS {
        let best = PdaParser::new(&grammar, algorithm, &limits()).parse(AMBIGUOUS).unwrap().best().unwrap().unwrap();
        assert_eq!(best.tree.bracketed(&grammar), "(S (S see (NP owls)) (PP on (NP hills)))");
    }
}

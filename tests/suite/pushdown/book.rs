//! The worked examples of Cotterell (2023), §1.5 and §1.6.

use lcfst::formats::nltk;
use lcfst::pda::{Pda, Runner, Strategy};
use lcfst::{Error, Limits};

use super::ALGORITHMS;
use crate::reference::runs::{ends, read, take};

const MIRROR: &str = "%initial 1\n%final 2\n1 'a' -> 1 A\n1 'b' -> 1 B\n2 A 'a' -> 2\n2 B 'b' -> 2\n";

#[test]
fn example_1_5_2_becomes_its_grammar() {
    let pda = read(
        "%initial q S\n%final q\nq X 'a' -> q\nq Y 'b' -> q\nq S -> q
         q S 'a' -> q S Y\nq S 'b' -> q S X\nq Y 'a' -> q Y Y\nq X 'b' -> q X X",
    );
    let grammar = pda.to_grammar(&Limits::default()).unwrap();
    let mut rules = Vec::from_iter(grammar.rules().map(|rule| grammar.describe(rule.id)));
    rules.sort();
    assert_eq!(rules, ["S ->", "S -> 'a' Y S", "S -> 'b' X S", "X -> 'a'", "X -> 'b' X X", "Y -> 'a' Y Y", "Y -> 'b'"]);
}

#[test]
fn example_1_5_3_needs_a_centre_marker_to_be_deterministic() {
    let (guessing, marked) = (read(&format!("{MIRROR}1 -> 2")), read(&format!("{MIRROR}1 'c' -> 2")));
    assert!(!guessing.is_deterministic() && marked.is_deterministic());
    for algorithm in ALGORITHMS {
        let runs = |pda, sentence| Runner::new(pda, algorithm, &Limits::default()).count(sentence).unwrap().to_u64();
        assert_eq!(
            [runs(&guessing, "a b b a"), runs(&guessing, "a b a b"), runs(&marked, "a b c b a")],
            [1, 0, 1].map(Some)
        );
    }
}

#[test]
fn examples_1_5_6_and_1_5_7_have_the_stacks_of_their_tables() {
    let grammar = nltk::parse("S -> B S | A B\nA -> A C | 'a'\nB -> 'b'\nC -> 'c'").unwrap();
    for (strategy, table) in [(Strategy::BottomUp, "B BA BAC BA BAB BS S"), (Strategy::TopDown, "SB S BA BCA BC B ")] {
        let pda = Pda::of_grammar(&grammar, strategy);
        for algorithm in ALGORITHMS {
            let run = Runner::new(&pda, algorithm, &Limits::default()).best("b a c b").unwrap().unwrap();
            let stacks = run.into_iter().scan(ends(&pda)[0].clone(), |at, id| {
                *at = take(&pda.transition(id), at)?;
                Some(String::from_iter(at.1.iter().map(|&it| pda.symbol_name(it))))
            });
            assert_eq!(Vec::from_iter(stacks).join(" "), table);
        }
    }
}

#[test]
fn example_1_5_5_is_probabilistic_top_down_only() {
    let grammar = nltk::parse(
        "S -> Det NP\nNP -> N [0.4] | Adj NP [0.6]\nDet -> 'a' [0.5] | 'the' [0.5]
         N -> 'female' [0.2] | 'giraffe' [0.5] | 'male' [0.3]
         Adj -> 'big' [0.2] | 'female' [0.3] | 'male' [0.4] | 'tall' [0.1]",
    );
    let (grammar, limits) = (grammar.unwrap(), Limits::default());
    for strategy in [Strategy::BottomUp, Strategy::TopDown] {
        let pda = Pda::of_grammar(&grammar, strategy);
        assert_eq!(
            (pda.transitions().len(), pda.is_probabilistic(&limits).unwrap()),
            (12, strategy == Strategy::TopDown)
        );
        assert!((pda.allsum(&limits).unwrap().0 - 1.0).abs() < 1e-12);
        let sum = Runner::new(&pda, Default::default(), &limits).stringsum("the tall male").unwrap().0;
        assert!((sum - 0.5 * 0.6 * 0.1 * 0.4 * 0.3).abs() < 1e-15);
    }
}

#[test]
fn example_1_6_1_weighs_powers_of_six_hundredths() {
    let (pda, limits) =
        (read("%initial 1\n%final 2\n1 'a' -> 1 X [0.2]\n1 -> 2\n2 X 'b' -> 2 [0.3]"), Limits::default());
    assert!((pda.allsum(&limits).unwrap().0 - 1.0 / 0.94).abs() < 1e-12);
    for (algorithm, pairs) in ALGORITHMS.into_iter().zip([0, 3, 9]) {
        let runner = Runner::new(&pda.normal_form(&limits).unwrap(), algorithm, &limits);
        let sum = runner.stringsum(&("a ".repeat(pairs) + &"b ".repeat(pairs))).unwrap().0;
        assert!((sum / 0.06f64.powi(pairs as i32) - 1.0).abs() < 1e-12);
    }
}

#[test]
fn only_a_cycle_in_some_run_can_diverge() {
    let (base, limits) = ("%initial p\n%final p S\np 'a' -> p S\n", Limits::default());
    for cycle in ["p S -> p S", "p -> p E\np S E -> p S", "p -> p E\np E S -> p S"] {
        assert!(matches!(read(&format!("{base}{cycle}")).normal_form(&limits), Err(Error::Diverges(_))), "{cycle}");
    }
    let dead_ends = read(&format!("{base}p S -> r S\nr S -> r S\nr -> r E\nr E -> r E"));
    assert_eq!(dead_ends.normal_form(&limits).unwrap().transitions().len(), 1);
}

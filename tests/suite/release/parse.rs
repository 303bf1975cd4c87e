//! The chart parsers, their forests and lattices.

use lcfst::approx::{Options, compile_fst};
use lcfst::parse::{Algorithm, Lattice, Parser};
use lcfst::semiring::{Log, Real, Viterbi};

use super::{AMBIGUOUS, ATTACH, cfg, limits, rounded};

#[test]
fn every_algorithm_counts_sums_and_ranks_the_trees() {
    let grammar = cfg(ATTACH);
    for algorithm in [Algorithm::Earley, Algorithm::Cky, Algorithm::Agenda] {
        let parser = Parser::new(&grammar, algorithm, &limits()).unwrap();
        let forest = parser.parse(AMBIGUOUS).unwrap();
        assert!(!forest.is_empty() && forest.edges() > 0);
        assert_eq!(forest.count().unwrap().to_u64(), Some(2));
        assert_eq!(rounded(forest.total().unwrap().0), 0.052734);
        assert_eq!(rounded(forest.total_in(|it| Viterbi(it.0)).unwrap().0), 0.035156);

        let parses: Vec<_> = forest.parses().unwrap().map(Result::unwrap).collect();
        assert_eq!(
            parses.iter().map(|it| it.tree.bracketed(&grammar)).collect::<Vec<_>>(),
            ["(S (S see (NP owls)) (PP on (NP hills)))", "(S see (NP (NP owls) (PP on (NP hills))))"]
        );
        assert_eq!(parses.iter().map(|it| rounded(it.cost)).collect::<Vec<_>>(), [3.347953, 4.0411]);
        for best in [forest.best(), parser.best(AMBIGUOUS)] {
            let best = best.unwrap().unwrap();
            assert_eq!((&best.tree, rounded(best.cost)), (&parses[0].tree, rounded(parses[0].cost)));
            assert!(best.path.is_empty());
        }
    }
    assert_eq!(Algorithm::default(), Algorithm::Earley);
}

#[test]
fn a_sentence_without_a_tree_is_no_error() {
    let parser = Parser::new(&cfg(ATTACH), Algorithm::Earley, &limits()).unwrap();
    for sentence in ["see", "see bats", ""] {
        let forest = parser.parse(sentence).unwrap();
        assert!(forest.is_empty() && parser.best(sentence).unwrap().is_none());
        assert_eq!((forest.count().unwrap().to_u64(), forest.total().unwrap()), (Some(0), Real(0.0)));
    }
}

#[test]
fn a_cycle_gives_endless_trees() {
    let grammar = cfg("S -> S [0.5] | 'a' [0.25]");
    let parser = Parser::new(&grammar, Algorithm::Earley, &limits()).unwrap();
    let forest = parser.parse("a").unwrap();
    assert_eq!((forest.count().unwrap().is_infinite(), rounded(forest.total().unwrap().0)), (true, 0.5));
    assert_eq!(forest.parses().unwrap().nth(2).unwrap().unwrap().tree.bracketed(&grammar), "(S (S (S a)))");
}

#[test]
fn a_lattice_is_parsed_whole() {
    let mut lattice = Lattice::default();
    lattice.add_arc(0, Some("see"), 1, Real(1.0));
    lattice.add_arc(1, Some("owls"), 2, Real(0.25));
    lattice.add_arc(1, Some("hills"), 2, Real(0.75));
    lattice.add_arc(2, None, 3, Real(1.0));
    lattice.add_ending(3, Real(0.5));
    let parser = Parser::new(&cfg(ATTACH), Algorithm::Earley, &limits()).unwrap();
    let forest = parser.intersect(&lattice).unwrap();
    assert_eq!(forest.best().unwrap().unwrap().path, ["see", "hills"]);
    assert_eq!(rounded(forest.total().unwrap().0), 0.152344);
}

#[test]
fn an_fst_is_a_lattice_of_costs() {
    let heard = compile_fst(&cfg("S -> 'see' 'owls' [0.25] | 'see' 'bats' [0.75]"), &Options::default()).unwrap();
    let lattice = Lattice::from_fst(&heard.fst).unwrap();
    let parser = Parser::new(&cfg(ATTACH).map_weights(|it| Log(it.cost())), Algorithm::Earley, &limits()).unwrap();
    let best = parser.intersect(&lattice).unwrap().best().unwrap().unwrap();
    assert_eq!((&*best.path.join(" "), rounded((-best.cost).exp())), ("see owls", 0.09375));
}

//! An automaton or elementary trees must count as the grammar that was made of them does.

use lcfst::formats;
use lcfst::grammar::Grammar;
use lcfst::lcfg::{self, Lcfg, LcfgParser};
use lcfst::parse::Parser;
use lcfst::pda::{self, Pda, Runner};
use lcfst::semiring::{Boolean, Count, Semiring};

use crate::{limits, ok, written};

fn assert_counts(grammar: &Grammar, sentences: &[String], count: impl Fn(&str) -> lcfst::Result<Count>) {
    let Some(parser) = ok(Parser::new(grammar, Default::default(), &limits())) else { return };
    for sentence in sentences {
        if let Some((expected, found)) = ok(parser.parse(sentence).and_then(|it| it.count())).zip(ok(count(sentence))) {
            assert_eq!(found, expected, "{sentence:?}");
        }
    }
}

pub fn check_pda(pda: &Pda, grammar: &Grammar, sentences: &[String]) {
    for algorithm in [pda::Algorithm::Lang, pda::Algorithm::Butoi, pda::Algorithm::ButoiTopDown] {
        let runner = Runner::new(pda, algorithm, &limits());
        assert_counts(grammar, sentences, |sentence| runner.count(sentence));
    }
    if let Some(normal) = ok(pda.map_weights(|weight| Boolean(!weight.is_zero())).normal_form(&limits())) {
        let runner = Runner::new(&normal, Default::default(), &limits());
        assert!(normal.is_normal_form() && sentences.iter().all(|it| ok(runner.stringsum(it)) != Some(Boolean(false))));
    }
    _ = (pda.is_deterministic(), ok(pda.is_probabilistic(&limits())), ok(pda.stack_language(&limits())));
    written(|out| formats::pda::draw(pda, out));
    if let Some(bytes) = written(|out| formats::pda::write(pda, out)) {
        let (copy, _) = formats::pda::read(&bytes, "copy").expect("a written automaton reads back");
        assert_eq!(copy.transitions().len(), pda.transitions().len());
    }
}

pub fn check_lcfg(lcfg: &Lcfg, grammar: &Grammar, sentences: &[String]) {
    for algorithm in [lcfg::Algorithm::Earley, lcfg::Algorithm::Cky] {
        let parser = LcfgParser::new(lcfg, algorithm, &limits());
        assert_counts(grammar, sentences, |sentence| {
            let forest = parser.parse(sentence)?;
            forest.best()?.iter().for_each(|best| _ = best.tree.bracketed(lcfg.rules()));
            forest.count()
        });
    }
    if let Some(bytes) = written(|out| formats::lcfg::write(lcfg, out)) {
        let copy = formats::lcfg::parse(&String::from_utf8_lossy(&bytes)).expect("written trees read back");
        assert_eq!(copy.size().size, lcfg.size().size);
    }
}

//! The search and the graph against every path, on random grammars and scores.

use lcfst::approx::{Bound, Options, StdFst};
use lcfst::pipeline::{Config, DecoderOptions, MachineFormat, MachineKind, Source};
use lcfst::semiring::CostSemiring;
use lcfst::{Error, Limits};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use rustfst::prelude::{CoreFst, ExpandedFst};

use super::{LETTERS, config_of, letter_table, slowly_spoken, unpruned, with_tokens};
use crate::reference::ctc::{TABLES, Table, best_score_in_graph};
use crate::reference::toy::any_grammar;
use crate::support::command::project;
use crate::support::properties::{config, modest, options};

/// One is a doubled letter, and one begins both of the others.
const WORDS: [&str; 3] = ["a", "aa", "ab"];

/// A graph stores its costs in 32 bits.
const TOLERANCE: f64 = 1e-4;

fn normalized(logits: Vec<f64>) -> Vec<f64> {
    let total = logits.iter().map(|logit| logit.exp()).sum::<f64>().ln();
    logits.iter().map(|logit| logit - total).collect()
}

/// A table, with frames of log probabilities.
fn utterance(frames: std::ops::RangeInclusive<usize>) -> impl Strategy<Value = (Table, Vec<Vec<f64>>)> {
    select(&TABLES[..]).prop_flat_map(move |table| {
        (Just(table), vec(vec(0.0..9.0, table.tokens.len()).prop_map(normalized), frames.clone()))
    })
}

fn assert_graph_agrees(source: &Source, frames: &[Vec<f64>], score: Option<f64>) {
    match source.compile(MachineKind::Ctc, MachineFormat::Fst) {
        Ok(graph) => {
            assert_words_come_with_new_tokens(graph.fst().unwrap());
            let by_graph = best_score_in_graph(graph.fst().unwrap(), frames);
            let is_close = |(a, b): (f64, f64)| (a - b).abs() < TOLERANCE;
            assert!(by_graph.zip(score).map_or(by_graph == score, is_close), "{by_graph:?} against {score:?}");
        }
        Err(error) => assert!(Error::is_limit(&error) || score.is_none(), "{error}"),
    }
}

/// sherpa-onnx loses any other word.
fn assert_words_come_with_new_tokens(graph: &StdFst) {
    for state in 0..graph.num_states() as u32 {
        let arcs = graph.get_trs(state).unwrap();
        assert!(arcs.iter().all(|arc| arc.olabel == 0 || (arc.ilabel != 0 && arc.nextstate != state)));
    }
}

fn lists_the_same_machine(options: &Options) -> bool {
    options.bound != Bound::Superset && options.semiring == CostSemiring::Tropical
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn the_n_best_are_those_of_all_paths(toy in any_grammar(), options in options(), (table, frames) in utterance(1..=6), weighted: bool) {
        let grammar = if weighted { toy } else { toy.unweighted() }.grammar_over(WORDS);
        let source = Source::from_grammar(grammar, &with_tokens(config_of(&options).limits(modest()), table.tokens)).unwrap();
        let recognizer = source.recognizer();
        prop_assume!(recognizer.is_ok());
        let (recognizer, mut expected) = (recognizer.unwrap(), table.best_scores(&frames, &WORDS));
        expected.retain(|sentence, score| recognizer.answer(sentence).unwrap().cost.map(|cost| *score -= cost).is_some());
        let mut best_scores = Vec::from_iter(expected.values().copied());
        best_scores.sort_by(|a, b| b.total_cmp(a));

        let transcript = source.decoder_with(&unpruned().nbest(4)).unwrap().decode(&frames.concat(), table.tokens.len()).unwrap();
        let nbest = transcript.nbest.unwrap();
        prop_assert_eq!(nbest.len(), best_scores.len().min(4));
        for (heard, best) in nbest.iter().zip(best_scores) {
            let (score, cost) = (heard.score.unwrap(), recognizer.answer(&heard.sentence).unwrap().cost.unwrap());
            prop_assert!((score - best).abs() < TOLERANCE && (score - expected[&heard.sentence]).abs() < TOLERANCE, "{heard:?}");
            prop_assert!((heard.cost.unwrap() - cost).abs() < TOLERANCE);
        }
        if lists_the_same_machine(&options) {
            assert_graph_agrees(&source, &frames, transcript.best.score);
        }
    }

    /// These are longer than the lookahead, and too long to try every path.
    #[test]
    fn the_search_and_the_graph_agree_on_long_utterances_and_on_garbage(
        (table, frames) in utterance(1..=50),
        rules in select(&[
            "<s> = /1/ a | /3/ aa <s> | /2/ ab [ <s> ] a;",
            "<s> = ( ab | aa <GARBAGE> a )+;",
            "<s> = /9/ <GARBAGE> ab <GARBAGE> | /1/ ( a | aa )+;",
        ][..]),
    ) {
        let config = with_tokens(Config::default(), table.tokens);
        let source = config.read(format!("#JSGF V1.0; grammar g; public {rules}"), "g.jsgf").unwrap();
        let transcript = source.decoder_with(&unpruned()).unwrap().decode(&frames.concat(), table.tokens.len()).unwrap();
        assert_graph_agrees(&source, &frames, transcript.best.score);
    }
}

/// The search looks tokens up among so many arcs, and the graph shares them in groups.
#[test]
fn the_search_and_the_graph_agree_on_a_large_table() {
    let pairs = Vec::from_iter(('a'..='k').flat_map(|first| ('a'..='k').map(move |second| format!("{first}{second}"))));
    let names = Vec::from_iter(pairs.iter().flat_map(|pair| [format!("▁{pair}"), pair.clone()]));
    let tokens = Vec::from_iter(["<blk>"].into_iter().chain(names.iter().map(String::as_str)));
    let grammar = format!("#JSGF V1.0; grammar g; public <s> = aa <GARBAGE> ( {} | abab )+ kk;", pairs.join(" | "));
    let source = with_tokens(Config::default(), &tokens).read(grammar, "g.jsgf").unwrap();
    let (decoder, mut random) = (source.decoder_with(&unpruned()).unwrap(), fastrand::Rng::with_seed(1));
    for _ in 0..10 {
        // Few tokens are likely, so that the same one often is in two frames running.
        let mut score = |token: usize| -random.f64() * 9.0 - if token <= 5 { 1.0 } else { 12.0 };
        let frames = Vec::from_iter((0..9).map(|_| normalized((0..tokens.len()).map(&mut score).collect())));
        assert_graph_agrees(&source, &frames, decoder.decode(&frames.concat(), tokens.len()).unwrap().best.score);
    }
}

#[test]
fn frames_that_tell_nothing_keep_to_the_number_of_paths() {
    let mut small = Limits::default();
    small.cache_bytes = 4 << 20;
    let config = with_tokens(Config::default().limits(small), &["<blk>", "a", "b", "c", "d"]).bound(Bound::Depth(30));
    let source = config.read("S -> 'a' S 'a' | 'b' S 'b' | 'c' S 'c' | 'd'", "g.cfg").unwrap();
    assert!(source.decoder_with(&DecoderOptions::default().max_active(50)).unwrap().decode(&[0.0; 5 * 60], 5).is_ok());
}

/// A long chain of commands in noise.
fn long_utterance(commands: usize) -> (String, Vec<f32>) {
    let text = vec!["turn on the kitchen lights and make it warmer"; commands].join(" then ");
    let (mut scores, mut random) = (slowly_spoken(&text), fastrand::Rng::with_seed(1));
    scores.iter_mut().for_each(|score| *score += 5.0 * random.f32());
    (text, scores)
}

fn home(limits: Limits) -> Source {
    let config = Config::default().limits(limits).tokens("t");
    let config =
        config.open_with(|path| (path.as_os_str() == "t").then(|| Box::new(std::io::Cursor::new(letter_table())) as _));
    config.open(project("grammars/home.cfg")).unwrap()
}

#[test]
fn no_answer_depends_on_the_cache_the_chunks_or_the_n_best() {
    let ((text, scores), width) = (long_utterance(20), LETTERS.len());
    let options = DecoderOptions::default().max_active(200);
    let decoder = home(Limits::default()).decoder_with(&options).unwrap();
    let expected = decoder.decode(&scores, width).unwrap();
    assert_eq!(expected.best.sentence, text);
    assert_eq!(decoder.decode(&scores, width).unwrap(), expected);

    let mut small = Limits::default();
    small.cache_bytes = 400 << 10;
    assert_eq!(home(small).decoder_with(&options).unwrap().decode(&scores, width).unwrap(), expected);
    let several = home(Limits::default()).decoder_with(&options.nbest(3)).unwrap().decode(&scores, width).unwrap();
    assert_eq!((several.best, several.nbest.unwrap().len()), (expected.best.clone(), 3));

    let (mut stream, mut words_so_far) = (decoder.stream().unwrap(), 0);
    for chunk in scores.chunks(37 * width) {
        stream.push(chunk, width).unwrap();
        let words = stream.best_so_far().unwrap();
        assert!(words.len() > words_so_far && words[..words.len() - 1] == expected.best.words[..words.len() - 1]);
        (words_so_far, _) = (words.len() - 1, stream.transcript().unwrap());
    }
    assert_eq!(stream.transcript().unwrap(), expected);
}

#[test]
fn a_stream_fails_for_good_and_leaves_the_decoder_whole() {
    let (decoder, width) = (home(Limits::default()).decoder().unwrap(), LETTERS.len());
    let mut stream = decoder.stream().unwrap();
    assert!(stream.push(&[0.0; 5], 5).is_err() && stream.push(&[0.0; 5], width).is_err());
    assert!(!stream.transcript().unwrap().accepted);
    assert!(stream.push(&vec![f32::NAN; width], width).is_err() && stream.transcript().is_err());
    assert_eq!(decoder.decode(&slowly_spoken("stop"), width).unwrap().best.sentence, "stop");
}

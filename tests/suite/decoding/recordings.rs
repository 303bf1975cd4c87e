//! The scores that wav2vec2 gave for real and synthetic speech, with kaldi-decoder as the judge of our graph.

use std::fs;

use lcfst::pipeline::{Config, DecoderOptions, Source, Transcript};
use serde_json::Value;

use super::unpruned;
use crate::reference::edits::distance;
use crate::support::command::Folder;
use crate::support::outside::{corpus, kaldi};
use crate::support::recordings::{Recording, area_under_roc, recordings};

const HOME: &str = "ctc/home.cfg";
const COMMANDTALK: &str = "nltk/large/commandtalk.cfg";

fn config() -> Config {
    Config::default().tokens(corpus("ctc/tokens.txt").unwrap())
}

fn decoded(grammar: &str, options: &DecoderOptions) -> Option<(Source, Vec<(Recording, Transcript)>)> {
    let recordings = recordings(corpus("ctc")?.as_ref(), grammar);
    let source = config().open(corpus(grammar)?).unwrap();
    let decoder = source.decoder_with(options).unwrap();
    let transcripts = Vec::from_iter(recordings.iter().map(|it| decoder.decode_file(&it.file).unwrap()));
    Some((source, recordings.into_iter().zip(transcripts).collect()))
}

#[test]
fn kaldi_decoder_hears_each_command_with_our_graph_and_gives_our_scores() {
    let Some((_, mut decoded)) = decoded(HOME, &unpruned()) else { return };
    decoded.retain(|(recording, _)| recording.is_in_grammar);
    let (folder, [grammar, tokens]) = (Folder::new(), [HOME, "ctc/tokens.txt"].map(|it| corpus(it).unwrap()));
    folder
        .run(&format!("compile {grammar} --machine ctc --tokens {tokens} --write-symbols words.txt -o TLG.fst"))
        .done();
    let [graph, words] = ["TLG.fst", "words.txt"].map(|name| folder.path(name).to_str().unwrap().to_owned());
    let files = decoded.iter().map(|(recording, _)| recording.file.as_str());
    let Some(lines) = kaldi(&Vec::from_iter([&graph, &words, "1000", "1000000"].into_iter().chain(files))) else {
        return;
    };
    assert_eq!((decoded.len(), lines.lines().count()), (42, 42));
    for ((recording, own), line) in decoded.iter().zip(lines.lines()) {
        let peer: Value = serde_json::from_str(line).unwrap();
        assert_eq!([peer["sentence"].as_str().unwrap(), &own.best.sentence], [&recording.text; 2]);
        assert!((peer["score"].as_f64().unwrap() - own.best.score.unwrap()).abs() < 1e-3, "{peer} {own:?}");
    }
}

#[test]
fn commandtalk_is_decoded_with_few_errors_and_hardly_any_of_the_search() {
    let Some((source, decoded)) = decoded(COMMANDTALK, &DecoderOptions::default()) else { return };
    let recognizer = source.recognizer().unwrap();
    let (mut words, mut errors, mut search_errors, mut commands) = (0, 0, 0, 0);
    for (Recording { file, text, is_in_grammar, .. }, Transcript { best, .. }) in &decoded {
        assert!(recognizer.accepts(&best.sentence).unwrap(), "{file}");
        if *is_in_grammar {
            let [said, heard] = [text, &best.sentence].map(|it| Vec::from_iter(it.split(' ')));
            let only_truth = config().read(format!("S -> \"{}\"", said.join("\" \"")), "truth.cfg").unwrap();
            let truth = only_truth.decoder_with(&unpruned()).unwrap().decode_file(file).unwrap();
            search_errors += usize::from(best.score.unwrap() < truth.best.score.unwrap() - 1e-6);
            (words, errors, commands) = (words + said.len(), errors + distance(&heard, &said).0, commands + 1);
        }
    }
    assert_eq!(commands, 48);
    assert!(
        (errors as f64) < 0.135 * words as f64 && 30 * search_errors <= commands,
        "{errors} of {words}; {search_errors}"
    );
    assert_confidence_tells_commands(&decoded);
}

#[test]
fn confidence_tells_home_commands_from_other_speech() {
    decoded(HOME, &DecoderOptions::default()).iter().for_each(|(_, decoded)| assert_confidence_tells_commands(decoded));
}

fn assert_confidence_tells_commands(decoded: &[(Recording, Transcript)]) {
    let confidences = |is_wanted: fn(&Recording, &Transcript) -> bool| {
        Vec::from_iter(decoded.iter().filter(|(a, b)| is_wanted(a, b)).map(|(_, it)| it.best.confidence))
    };
    let right = confidences(|recording, heard| recording.text == heard.best.sentence);
    let area = area_under_roc(&right, &confidences(|recording, _| recording.is_everyday));
    assert!(area >= 0.95, "{area}");
}

#[test]
fn an_lcf_and_several_threads_give_the_same_lines() {
    let Some(data) = corpus("ctc") else { return };
    let folder = Folder::with_grammar(fs::read(corpus(HOME).unwrap()).unwrap());
    folder.run("compile g.cfg -o g.lcf").done();
    let files = Vec::from_iter(recordings(data.as_ref(), HOME).into_iter().map(|it| it.file)).join(" ");
    let decode = |how| folder.run(&format!("decode {how} {files} --tokens {data}/tokens.txt --json")).done();
    assert_eq!(decode("g.cfg"), decode("g.lcf --threads 3"));
}

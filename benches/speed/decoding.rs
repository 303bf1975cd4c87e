//! Decoding beside kaldi-decoder, and correcting near misses. `python3` must have the packages of `.ci/requirements.txt`.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::corpus::{copy_grammar, test_sentences};
use crate::edits::distance;
use crate::near_misses::near_misses;
use crate::recordings::{Recording, area_under_roc, recordings};
use crate::timing::{LCFST, Result, race, stdout, write_lines};

const COMMANDTALK: &str = "nltk/large/commandtalk.cfg";
const HOME: &str = "ctc/home.cfg";

/// The beam and the active states of kaldi-decoder.
const PEER_PRUNING: [&str; 2] = ["16", "3000"];
const THRESHOLDS: [f64; 3] = [0.1, 0.2, 0.3];
const NEAR_MISSES: usize = 2000;

pub fn run(large_grammars: &Path) -> Result<()> {
    let data = large_grammars.join("../..");
    let path = |name: &str| data.join(name).to_string_lossy().into_owned();
    let tokens = format!("--tokens={}", path("ctc/tokens.txt"));
    for name in [COMMANDTALK, HOME] {
        let (grammar, recordings) = (path(name), recordings(&data.join("ctc"), name));
        let files = Vec::from_iter(recordings.iter().map(|it| it.file.as_str()));
        let decode = [LCFST, "decode", "-q", &grammar, &tokens, "--json"];
        let compile = [LCFST, "compile", "-q", &grammar, &tokens, "--machine=ctc", "--superset", "--max-states=20000"];
        let [own, graph] = race([
            &[&decode[..], &files].concat(),
            &[&compile[..], &["--write-symbols=w.txt", "-o", "TLG.fst"]].concat(),
        ])?;
        let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/kaldi_peer.py");
        let peer =
            json_lines(Command::new("python3").args([script, "TLG.fst", "w.txt"]).args(PEER_PRUNING).args(&files))?;
        let seconds: f64 = peer.iter().filter_map(|it| it["seconds"].as_f64()).sum();
        println!(
            "{name}, {} files: decode {own}; kaldi-decoder {seconds:.3} s, {:.1} times as long",
            files.len(),
            seconds / own.seconds
        );
        let answers = json_lines(Command::new(LCFST).args(&decode[1..]).args(&files))?;
        let [own_errors, peer_errors] = [&answers, &peer].map(|it| 100.0 * word_error_rate(&recordings, it));
        println!("    word errors: decode {own_errors:.1}%, kaldi-decoder {peer_errors:.1}%; its graph takes {graph}");
        report_confidence(&recordings, &answers);

        let lengths = [1, 10].map(|times| joined(&files, times)).into_iter().collect::<Result<Vec<_>>>()?;
        let [once, ten_times] = race([&[&decode[..], &["1.npy"]].concat(), &[&decode[..], &["10.npy"]].concat()])?;
        println!("    all as one utterance of {} frames {once}; of {} frames {ten_times}", lengths[0], lengths[1]);
    }
    let grammar = copy_grammar(large_grammars, "commandtalk")?;
    write_lines("near.txt", near_misses(&grammar, &test_sentences(large_grammars, "commandtalk", 1)?, NEAR_MISSES))?;
    let [usage] = race([&[LCFST, "apply", "-q", "g.cfg", "near.txt", "--max-edits=2"]])?;
    println!(
        "--max-edits 2 on {NEAR_MISSES} near misses: {usage}, {:.2} ms a line",
        1e3 * usage.seconds / NEAR_MISSES as f64
    );
    Ok(())
}

fn json_lines(command: &mut Command) -> Result<Vec<Value>> {
    stdout(command)?.lines().map(|line| Ok(serde_json::from_str(line)?)).collect()
}

fn word_error_rate(recordings: &[Recording], answers: &[Value]) -> f64 {
    let (mut errors, mut words) = (0, 0);
    for (recording, answer) in recordings.iter().zip(answers).filter(|(it, _)| it.is_in_grammar) {
        let [said, heard] = [&recording.text, answer["sentence"].as_str().unwrap_or("")]
            .map(|it| Vec::from_iter(it.split_whitespace()));
        (errors, words) = (errors + distance(&heard, &said).0, words + said.len());
    }
    errors as f64 / words as f64
}

fn report_confidence(recordings: &[Recording], answers: &[Value]) {
    let confidences = |is_wanted: &dyn Fn(&Recording, bool) -> bool| {
        let wanted =
            recordings.iter().zip(answers).filter(|(it, answer)| is_wanted(it, answer["sentence"] == *it.text));
        Vec::from_iter(wanted.filter_map(|(_, answer)| answer["confidence"].as_f64()))
    };
    let groups = [
        ("right answers", confidences(&|_, is_right| is_right)),
        ("wrong answers", confidences(&|it, is_right| it.is_in_grammar && !is_right)),
        ("near misses", confidences(&|it, _| !it.is_in_grammar && !it.is_everyday)),
        ("everyday speech", confidences(&|it, _| it.is_everyday)),
    ];
    println!("    area under the ROC curve {:.3}", area_under_roc(&groups[0].1, &groups[3].1));
    for threshold in THRESHOLDS {
        let passed = |(name, all): &(&str, Vec<f64>)| {
            format!("{} of {} {name}", all.iter().filter(|&&it| it >= threshold).count(), all.len())
        };
        println!("    {threshold} passes {}", Vec::from_iter(groups.iter().map(passed)).join(", "));
    }
}

/// Writes the frames of all files so many times over into one, and gives their number.
fn joined(files: &[&str], times: usize) -> Result<u64> {
    let (mut data, mut frames, mut width) = (Vec::new(), 0, 0);
    for file in files.iter().cycle().take(times * files.len()) {
        let bytes = fs::read(file)?;
        let mut rest = &bytes[..];
        let header = npyz::NpyHeader::from_reader(&mut rest)?;
        (frames, width) = (frames + header.shape()[0], header.shape()[1]);
        data.extend_from_slice(rest);
    }
    let header = format!("{{'descr': '<f2', 'fortran_order': False, 'shape': ({frames}, {width})}}\n");
    let length = (header.len() as u16).to_le_bytes();
    fs::write(format!("{times}.npy"), [&b"\x93NUMPY\x01\x00"[..], &length, header.as_bytes(), &data].concat())?;
    Ok(frames)
}

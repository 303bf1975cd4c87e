#![no_main]

use std::io::Cursor;

use lcfst::pipeline::{Config, DecoderOptions};
use lcfst_fuzz::{limits, ok};

const GRAMMAR: &str = "#JSGF V1.0; grammar g; public <s> = (/1/ a | /2/ aa <GARBAGE>)+;";

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let scores = bytes.to_vec();
    let config = Config::default().limits(limits()).tokens("tokens").open_with(move |path| {
        Some(Box::new(Cursor::new(if path.ends_with("tokens") { b"<blk>\n|\na".to_vec() } else { scores.clone() })))
    });
    let source = config.read(GRAMMAR, "g.jsgf").expect("the grammar is valid");
    let decoder = source.decoder_with(&DecoderOptions::default().nbest(2)).expect("the table is valid");
    let Some(transcript) = ok(decoder.decode_file("scores.npy")) else { return };
    assert!((0.0..=1.0).contains(&transcript.best.confidence));
    let recognizer = source.recognizer().expect("the grammar is small");
    assert!(!transcript.accepted || ok(recognizer.accepts(&transcript.best.sentence)) != Some(false));
});

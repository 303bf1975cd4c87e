//! The input is a table of tokens, and behind any form feed a lexicon.
#![no_main]

use std::io::Cursor;

use lcfst::pipeline::{Config, MachineFormat, MachineKind};
use lcfst_fuzz::{limits, ok};

const GRAMMAR: &str = "#JSGF V1.0; grammar g; public <s> = (a | aab | é <GARBAGE>)+;";

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let files = Vec::from_iter(bytes.splitn(2, |&byte| byte == b'\x0c').map(<[u8]>::to_vec));
    let config = Config::default().limits(limits()).tokens("tokens");
    let config = if files.len() > 1 { config.lexicon("lexicon") } else { config };
    let config = config
        .open_with(move |path| Some(Box::new(Cursor::new(files[usize::from(path.ends_with("lexicon"))].clone()))));
    let source = config.read(GRAMMAR, "g.jsgf").expect("the grammar is valid");
    let Some(decoder) = ok(source.decoder()) else { return };
    ok(source.compile(MachineKind::Ctc, MachineFormat::Fst));
    for width in 1..20 {
        let scores = Vec::from_iter(bytes.iter().copied().cycle().take(8 * width));
        ok(decoder.decode(&scores, width));
    }
});

#![no_main]

use std::io::Cursor;

use lcfst::formats::GrammarFormat;
use lcfst::pipeline::{Config, MachineFormat, MachineKind};
use lcfst_fuzz::{limits, ok};

// The same bytes as a list, as a dictionary and as the source, so that each is often the wrong kind of file.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let file = bytes.to_vec();
    let config = Config::default().limits(limits()).ignore_case(bytes.len() % 2 == 1).on_event(drop);
    let config = config.open_with(move |_| Some(Box::new(Cursor::new(file.clone()))));
    let mut sources = vec![
        config.clone().slot("X", if bytes.len().is_multiple_of(3) { "x.csv" } else { "x.txt" }).read("S -> X", "g.cfg"),
        config.clone().dictionary("words.dict").read("S -> 'a' | 'b'", "g.cfg"),
    ];
    // A speech grammar could name other files, and has targets of its own.
    if lcfst::formats::openfst::is_fst(bytes) || !GrammarFormat::detect(bytes, "file".as_ref()).is_speech() {
        sources.push(config.read(bytes, "file"));
    }
    for source in sources.into_iter().filter_map(ok) {
        ok(source.compile(MachineKind::Recognizer, MachineFormat::Lcf));
        if source.path().ends_with("g.cfg") {
            ok(source.compile(MachineKind::Recognizer, MachineFormat::Fsg));
        }
    }
});

#![no_main]

use lcfst::formats::GrammarFormat;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| lcfst_fuzz::grammar(bytes, GrammarFormat::Jsgf));

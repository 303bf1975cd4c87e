#![no_main]

use lcfst::formats::GrammarFormat;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let is_xml = GrammarFormat::detect(bytes, "grammar".as_ref()) == GrammarFormat::SrgsXml;
    lcfst_fuzz::grammar(bytes, if is_xml { GrammarFormat::SrgsXml } else { GrammarFormat::SrgsAbnf });
});

#![no_main]

use lcfst::approx::Oracle;
use lcfst::formats::lcf;
use lcfst_fuzz::{limits, ok, use_machine};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    ok(lcf::read(bytes));
    let Some(machine) = repaired(bytes).and_then(|bytes| ok(lcf::read(&bytes))) else { return };
    let sentences = use_machine(&machine);
    if let Some((grammar, options)) = machine.grammar()
        && let Some(oracle) = ok(Oracle::lazy(grammar, &options.limits(limits())))
    {
        for sentence in &sentences {
            ok(oracle.best(sentence));
        }
    }
});

/// The file with the right length and checksum, without which no mutation would reach the body's reader.
fn repaired(bytes: &[u8]) -> Option<Vec<u8>> {
    let (start, body) = (bytes.get(..12)?, bytes.get(20..bytes.len().checked_sub(4)?)?);
    let mut file = [start, &(body.len() as u64).to_le_bytes(), body].concat();
    file.extend(crc32fast::hash(&file).to_le_bytes());
    Some(file)
}

#![no_main]

use lcfst::Size;
use lcfst::approx::Machine;
use lcfst::formats::{kaldi::WordIds, openfst};
use lcfst::rustfst::prelude::Fst;
use lcfst::semiring::CostSemiring;
use lcfst_fuzz::{limits, ok, use_machine, written};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(mut fst) = ok(openfst::read(bytes)) else { return };
    let copy = written(|out| openfst::write(&fst, out)).expect("an FST that was read can be written");
    assert_eq!(Size::of(&openfst::read(&copy).expect("a written FST reads back")), Size::of(&fst));
    if fst.input_symbols().is_none() {
        let ids = WordIds::read(b"<eps> 0\na 1\nb 2\nc 3\n#0 4\nd 255\n", "words.txt").expect("the table is valid");
        fst = ok(ids.label(&fst)).unwrap_or(fst);
    }
    for semiring in [CostSemiring::Tropical, CostSemiring::Log] {
        if let Some(machine) = ok(Machine::from_fst(&fst, semiring, &limits())) {
            use_machine(&machine);
        }
    }
});

#![no_main]

use std::cell::RefCell;
use std::io::{Cursor, Read};
use std::path::Path;
use std::sync::LazyLock;

use lcfst::pipeline::{Config, Parsed, Parser, Wanted};
use lcfst_fuzz::{limits, ok};

thread_local! {
    static FILE: RefCell<Vec<u8>> = RefCell::default();
}

fn open(path: &Path) -> Option<Box<dyn Read>> {
    let words = b"<eps> 0\ngo 1\nhome 2\nno 3\n!SIL 4\n#0 5\n";
    Some(Box::new(Cursor::new(if path == Path::new("words") { words.to_vec() } else { FILE.with_borrow(Vec::clone) })))
}

static PARSER: LazyLock<Parser> = LazyLock::new(|| {
    let config = Config::default().limits(limits()).symbols("words").open_with(open);
    config.read("S -> 'go' | S 'home' | 'no' S", "g.cfg").and_then(|it| it.parser()).expect("the grammar is valid")
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    FILE.set(bytes.to_vec());
    let Some(best) = ok(PARSER.parse_lattices("lattice", Wanted::Best)) else { return };
    let counts = PARSER.parse_lattices("lattice", Wanted::Count).expect("the file was read before");
    for (best, count) in best.zip(counts) {
        let Some(Parsed::Trees(trees)) = ok(best.parsed) else { continue };
        for tree in &trees {
            let path = Vec::from_iter(tree.words()).join(" ");
            assert!(ok(PARSER.best(&path)).is_none_or(|tree| tree.is_some()), "{path:?} is no sentence");
            assert!(!tree.cost().is_nan());
        }
        assert!(trees.is_empty() || ok(count.parsed).is_none_or(|count| count.is_parsed()), "a tree is not counted");
    }
});

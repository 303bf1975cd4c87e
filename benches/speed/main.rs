//! Times lcfst on real grammars, beside a peer in the same run where there is one.
//!
//! `LCFST_CORPORA=... cargo bench -- [agreement] [algorithms] [decoding] [defaults] [dense] [filtering] [meaning] [next]
//! [ngrams] [parsing] [speech] [supersets] [templates] [transforms]`; with no name, all run. They need a C compiler, GNU
//! time, hassil, kaldi-decoder, and Debian's `libmarpa-r2-perl`, `sphinxbase-utils` and `libfst-tools`.

mod algorithms;
mod corpus;
mod decoding;
mod defaults;
mod dense;
#[path = "../../tests/suite/reference/edits.rs"]
mod edits;
mod filtering;
#[path = "../../tests/suite/support/intents.rs"]
mod intents;
mod marpa;
mod meaning;
#[path = "../../tests/suite/support/near_misses.rs"]
mod near_misses;
mod ngrams;
mod parsing;
mod plot;
#[path = "../../tests/suite/support/recordings.rs"]
mod recordings;
mod speech;
mod supersets;
mod templates;
mod timing;
mod transforms;
mod treebanks;

use std::path::{Path, absolute};

fn main() -> timing::Result<()> {
    let names: Vec<String> = std::env::args().skip(1).filter(|arg| !arg.starts_with('-')).collect();
    let is_wanted = |name: &str| names.is_empty() || names.iter().any(|it| it == name);
    let corpora =
        std::env::var_os("LCFST_CORPORA").map(|it| absolute(Path::new(&it).join("nltk/large"))).transpose()?;
    let folder = tempfile::tempdir()?;
    std::env::set_current_dir(&folder)?;
    for (name, run) in [
        ("algorithms", algorithms::run as fn(&Path) -> _),
        ("decoding", decoding::run),
        ("defaults", defaults::run),
        ("dense", dense::run),
        ("filtering", filtering::run),
        ("next", meaning::next_words),
        ("ngrams", ngrams::run),
        ("parsing", parsing::run),
        ("supersets", supersets::run),
        ("templates", templates::run),
        ("transforms", transforms::run),
    ] {
        match &corpora {
            _ if !is_wanted(name) => {}
            Some(corpora) => run(corpora)?,
            None => println!("skipped {name}: it needs LCFST_CORPORA"),
        }
    }
    if is_wanted("agreement") {
        templates::agreement()?;
    }
    if is_wanted("meaning") {
        meaning::run()?;
    }
    if is_wanted("speech") { speech::run() } else { Ok(()) }
}

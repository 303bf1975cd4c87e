//! N-gram models of a treebank grammar and of CommandTalk.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::Path;

use crate::timing::{LCFST, Result, measure, race};

const TAGS: &str = "../../treebank/tags.pcfg";
const COMMANDTALK: &str = "commandtalk.cfg";

pub fn run(large_grammars: &Path) -> Result<()> {
    // The last needs 8 GB of memory and 5 GB of disk.
    for (grammar, options, is_quick) in [
        (TAGS, "--ngram 3", true),
        (TAGS, "--ngram 4", true),
        (COMMANDTALK, "--ngram 2", true),
        (COMMANDTALK, "--ngram 3 --max-ngrams 1M --prune", true),
        (COMMANDTALK, "--ngram 3 --prune", false),
        (COMMANDTALK, "--ngram 3 --max-ngrams 150M", false),
    ] {
        let path = large_grammars.join(grammar);
        let file = path.to_string_lossy();
        let command =
            Vec::from_iter([LCFST, "compile", "-q", &file, "-o", "m.arpa"].into_iter().chain(options.split(' ')));
        let [usage] = if is_quick { race([&command])? } else { [measure(&command)?] };
        let (name, megabytes) = (path.file_name().unwrap_or_default(), fs::metadata("m.arpa")?.len() as f64 / 1e6);
        println!("{} {options}: {usage}; {} n-grams in {megabytes:.1} MB", name.display(), ngram_count("m.arpa")?);
        fs::remove_file("m.arpa")?;
    }
    Ok(())
}

/// The sum of the counts in an ARPA file's header.
fn ngram_count(path: &str) -> Result<u64> {
    let mut total = 0;
    for line in BufReader::new(File::open(path)?).lines().skip(1) {
        let Some(count) = line?.split_once('=').map(|(_, count)| count.parse::<u64>()) else { break };
        total += count?;
    }
    Ok(total)
}

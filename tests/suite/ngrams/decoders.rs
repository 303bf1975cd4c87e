//! PocketSphinx and Kaldi as judges.

use std::collections::HashSet;

use super::readers::{Arpa, BackoffFst};
use crate::support::command::{Folder, project};
use crate::support::outside::{arpa2fst, pocketsphinx, tool};

#[test]
fn pocketsphinx_decodes_the_cards_with_our_arpa() {
    let Some(cards) = pocketsphinx("test/data/cards") else { return };
    let (folder, transcripts) =
        (Folder::new(), std::fs::read_to_string(format!("{cards}/cards.transcription")).unwrap());
    let [model, dictionary] = ["m.arpa", "cards.dict"].map(|name| folder.path(name).display().to_string());
    // With its whole dictionary beside a small model, PocketSphinx takes ten seconds to start.
    let words = folder.run(&format!("compile {cards}/cards.gram -o m.fst --write-symbols -")).done();
    let words = HashSet::<&str>::from_iter(words.split_whitespace());
    let entries = std::fs::read_to_string(pocketsphinx("model/en-us/cmudict-en-us.dict").unwrap()).unwrap();
    let entries = entries.split_inclusive('\n').filter(|line| words.contains(line.split([' ', '(']).next().unwrap()));
    folder.write("cards.dict", String::from_iter(entries));
    for options in ["--ngram 3", "--ngram 2 --unseen 0.01"] {
        folder.run(&format!("compile {cards}/cards.gram {options} -o m.arpa")).done();
        let is_heard = |line: &&str| {
            let (words, clip) = line.trim_start_matches("<s>").split_once("</s>").unwrap();
            let clip = format!("{cards}/{}.wav", clip.trim_matches([' ', '(', ')']));
            let heard = tool("pocketsphinx_continuous", &["-lm", &model, "-dict", &dictionary, "-infile", &clip], b"");
            String::from_utf8(heard.unwrap()).unwrap().trim() == words.trim()
        };
        assert_eq!(transcripts.lines().filter(is_heard).count(), 5, "{options}");
    }
}

#[test]
fn kaldi_takes_our_arpa_without_a_warning_and_finds_the_same_probabilities() {
    let folder = Folder::with_copy(&project("grammars/arithmetic.pcfg"));
    let [model, table, fst] = ["m.arpa", "words.txt", "G.fst"].map(|name| folder.path(name).display().to_string());
    for options in ["--ngram 1", "--ngram 2 --unseen 0.1", "--ngram 4 --unseen 0.01 --max-ngrams 500 --prune"] {
        folder.run(&format!("compile g.cfg {options} -o m.arpa --write-symbols words.txt")).done();
        let symbols = format!("--read-symbol-table={table}");
        let Some(log) = arpa2fst(&["--disambig-symbol=#0", &symbols, &model, &fst]) else { return };
        assert!(log.contains("1-grams") && !log.contains("[W]"), "{options}: {log}");
        let tables = [format!("--isymbols={table}"), format!("--osymbols={table}")];
        let Some(text) = tool("fstprint", &[&tables[0], &tables[1], &fst], b"") else { return };
        BackoffFst::read(&text, "#0").assert_agrees_with(&Arpa::read(&folder.read("m.arpa")));
    }
}

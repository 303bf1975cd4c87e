//! A snapshot opens the same source where its files are gone, or have changed.

use std::sync::Arc;

use lcfst::ErrorKind;
use lcfst::pipeline::{Config, MachineFormat, MachineKind, Snapshot, Source};

use crate::support::command::Folder;

fn as_lcf(source: &Source) -> Vec<u8> {
    source.compile(MachineKind::Recognizer, MachineFormat::Lcf).unwrap().bytes().to_vec()
}

/// Opens a file, removes its folder, and opens it again from the bytes of the snapshot.
fn reopened(folder: Folder, config: Config, name: &str) -> Source {
    let (path, snapshot) = (folder.path(name), Arc::new(Snapshot::default()));
    let from_disk = as_lcf(&config.open(&path).unwrap());
    config.clone().snapshot(snapshot.clone()).open(&path).unwrap();
    drop(folder);
    let source = config.snapshot(Snapshot::from_bytes(&snapshot.to_bytes().unwrap()).unwrap()).open(&path).unwrap();
    assert_eq!(as_lcf(&source), from_disk);
    source
}

#[test]
fn it_has_imports_lists_and_tokens() {
    let folder = Folder::with_jsgf("import <drinks.*>; public <s> = <drink> <size>; public <a> = a;");
    // The import leads back to the first file by another path, and must know it again.
    folder.write("lib/drinks.gram", "#JSGF V1.0; grammar drinks; import <g.a>; public <drink> = <a> tea;");
    folder.write("sizes.txt", "now\n");
    folder.write("tokens.txt", "<blk>\n|\na\ne\nn\no\nt\nw\n");
    let config = Config::default().include(folder.path("lib/../lib")).slot("size", folder.path("sizes.txt"));
    let config = config.tokens(folder.path("tokens.txt"));
    let source = reopened(folder, config, "g.jsgf");
    assert!(source.recognizer().unwrap().accepts("a tea now").unwrap());
    source.decoder().unwrap();
}

#[test]
fn it_has_a_folder_of_templates() {
    let folder = Folder::new();
    folder.write("home/a.yaml", "language: en\nintents: {Go: {data: [{sentences: ['go <far>']}]}}");
    folder.write("home/more/b.yaml", "language: en\nexpansion_rules: {far: away}");
    assert!(reopened(folder, Config::default(), "home").recognizer().unwrap().accepts("go away").unwrap());
}

#[test]
fn a_clone_goes_on_by_itself() {
    let (folder, first) = (Folder::with_grammar("S -> 'old'"), Snapshot::default());
    let config = Config::default().snapshot(first.clone());
    let accepts = |config: &Config, word| config.open(folder.path("g.cfg"))?.recognizer()?.accepts(word);
    assert!(accepts(&config, "old").unwrap());
    folder.write("g.cfg", "S -> 'new'");
    assert!(accepts(&config, "old").unwrap());
    assert!(accepts(&Config::default().snapshot(first), "new").unwrap());
}

#[test]
fn bytes_that_are_cut_short_are_refused() {
    let snapshot = Snapshot::default();
    snapshot.insert("g.cfg", "S -> 'a'");
    let bytes = snapshot.to_bytes().unwrap();
    for length in 0..bytes.len() {
        assert_eq!(Snapshot::from_bytes(&bytes[..length]).unwrap_err().kind(), ErrorKind::BadFile);
    }
}

//! Kaldi's and HTK's lattices. The expected costs are added up by hand.

use serde_json::Value;

use crate::support::command::{Folder, project};
use crate::support::outside::{feed, pocketsphinx};

fn folder() -> Folder {
    let folder = Folder::with_grammar("S -> 'go' 'home' | 'go' | 'café' | \"'em\"");
    folder.write("words.txt", "<eps> 0\ngo 1\nhome 2\nno 3\n!SIL 4\ncafé 5\n'em 6\n#0 7\n");
    folder
}

/// Kaldi's own `lattice-copy` wrote its forms there.
fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(project(&format!("fixtures/lattices/{name}"))).unwrap()
}

/// The name, the best path and the cost of each utterance.
#[track_caller]
fn best(folder: &Folder, lattice: impl AsRef<[u8]>, args: &str) -> Vec<String> {
    folder.write("heard", lattice);
    let show = |it: &Value| {
        let cost = it["cost"].as_f64().map_or("none".to_owned(), |cost| format!("{:.3}", cost + 0.0));
        format!("{}: {}: {cost}", it["utterance"].as_str().unwrap_or("-"), it["sentence"].as_str().unwrap())
    };
    folder.run(&format!("parse g.cfg --lattice heard --json {args}")).json().iter().map(show).collect()
}

const ARCHIVE: &str = "take1 \n3\t1\t1\t1.5,20,3_3_4\n3\t1\t3\t0,1,\n1\t0\t4\t0,1,5\n0\t2\t2\t0.5,31,7_8\n2\t0.25,0,\n\n\
                       1002 \n0\t1\t77\t1\t2,3\n1\t2\t78\t0\n2\n\nempty \n\nwrong \n0 1 3\n1\n\n";

#[test]
fn each_utterance_of_a_text_archive_gets_a_line() {
    let folder = folder();
    let expected = ["take1: go home: 54.250", "1002: go: 5.000", "empty: : none", "wrong: : none"];
    for text in [ARCHIVE.to_owned(), ARCHIVE.replace('\n', "\r\n"), ARCHIVE.replace(" \n", "\n")] {
        assert_eq!(best(&folder, text, "--symbols words.txt"), expected);
    }
    let lines = folder.run("parse g.cfg --lattice heard --symbols words.txt").done();
    assert_eq!(lines, "(S go home)\tgo home\ttake1\n(S go)\tgo\t1002\n\t\tempty\n\t\twrong\n");
    folder
        .run("parse g.cfg --lattice heard")
        .says(2, "heard:2:1: the Kaldi lattice has ids in place of words; `--symbols");
    assert_eq!(best(&folder, "0 1 <S> 0,0,\n1 2 go(2) 1,1,\n2 3 <eps>\n3\n", ""), ["-: go: 2.000"]);
    for (text, message) in [("a\n0 1 1 1,x,\n", "heard:2:1: '1,x,' is no weight"), ("a\n0 1 9 1,1,\n", "the id 9")] {
        folder.write("heard", text);
        folder.run("parse g.cfg --lattice heard --symbols words.txt").says(2, message);
    }
}

#[test]
fn a_lattice_that_fails_does_not_stop_the_others() {
    let folder = folder();
    folder.write("heard", "gaining\n0 0 <eps> -1,0,\n0 1 go 0,0,\n1\n\nfine\n0 1 go 0,0,\n1\n");
    let run = folder.run("parse g.cfg --lattice heard").says(2, "error: heard: gaining: the weights diverge");
    assert_eq!(run.stdout, b"\t\tgaining\n(S go)\tgo\tfine\n");
}

#[test]
fn kaldis_binary_archives_give_what_their_text_does() {
    let folder = folder();
    let expected = best(&folder, fixture("heard.txt"), "--symbols words.txt");
    assert_eq!(expected, ["take1: go home: 54.250", "take2: go: 5.000"]);
    for bytes in ["compact.ark", "plain.ark"].map(fixture) {
        assert_eq!(best(&folder, &bytes, "--symbols words.txt"), expected);
        folder.run("apply heard").says(2, "a Kaldi lattice");
        folder.write("heard", &bytes[..bytes.len() - 1]);
        folder.run("parse g.cfg --lattice heard --symbols words.txt").says(2, "heard: take2: the FST file is damaged");
    }
}

#[test]
fn htks_scores_are_scaled_as_its_header_says() {
    let folder = folder();
    let on_links = "J=0 S=0 E=1 W=go a=-2 l=-1\nJ=1 S=1 E=2 W=home a=-3 l=-1 r=-0.5\nJ=2 S=1 E=2 W=no a=0\n";
    for (header, cost) in [("", "7.500"), ("lmscale=10 acscale=0.5 wdpenalty=-1", "25.000"), ("base=10", "17.269")] {
        assert_eq!(
            best(&folder, format!("VERSION=1.0\n{header}\nN=3 L=3\n{on_links}"), ""),
            [format!("-: go home: {cost}")]
        );
    }
    let on_nodes = "UTTERANCE=\"take 1\"\nbase=0\nNODES=4 LINKS=3\nI=3 WORD=go\nI=2 W=<sil>\nI=1 W=home\nI=0 W=!NULL\n\
                    J=0 START=3 END=2 acoustic=0.5\nJ=1 S=2 E=1\nJ=2 S=1 E=0\n";
    let escaped = "U=2\nJ=0 S=0 E=1 W=caf\\303\\251\nU=3\nJ=0 S=0 E=1 W=\\'em\nU=4\nJ=0 S=0 E=1 W='em a=0\n";
    let expected = ["take 1: go home: 0.693", "2: café: 0.000", "3: 'em: 0.000", "4: 'em: 0.000"];
    assert_eq!(best(&folder, format!("{on_nodes}{escaped}"), ""), expected);
    assert_eq!(best(&folder, fixture("heard.slf"), ""), ["take 1: go home: 20.723", "take2: go: 0.000"]);
    for (text, message) in [
        ("N=2 L=2\nJ=0 S=0 E=1\n", "heard:1:1: the HTK lattice should have 2 links, and has 1"),
        ("N=2\nJ=0 S=0 E=one\n", "heard:2:9: E cannot be 'one'"),
        ("N=2\nJ=0 S=0 E=1 go\n", "heard:2:13: a field"),
        ("SUBLAT=digits\nI=0\n", "sub-lattices"),
        ("N=1\nJ=0 S=0 E=0\n", "no start node"),
    ] {
        folder.write("heard", text);
        folder.run("parse g.cfg --lattice heard").says(2, message);
    }
}

#[test]
fn a_grammar_finds_its_sentence_in_a_lattice_of_pocketsphinx() {
    let Some(data) = pocketsphinx("test/data") else { return };
    let folder = Folder::with_grammar("S -> 'go' Way N 'meters'\nWay -> 'forward' | 'backward'\nN -> 'two' | 'ten'");
    folder.write("list", "goforward\n");
    let args = format!("-adcin yes -cepdir {data} -cepext .raw -ctl list -outlatdir . -outlatfmt htk");
    let mut decoder = std::process::Command::new("pocketsphinx_batch");
    assert!(feed(decoder.args(args.split(' ')).current_dir(folder.path(".")), b"").unwrap().status.success());
    let line = folder.run("parse g.cfg --lattice goforward.lat").done();
    assert_eq!(line, "(S go (Way forward) (N ten) meters)\tgo forward ten meters\n");
}

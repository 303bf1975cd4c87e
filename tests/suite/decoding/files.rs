//! Files of scores in each form, bad ones, and the files of a graph.

use npyz::half::f16;

use super::{LETTERS, hearing, npy, npy_with, spoken};
use crate::support::command::Folder;

const WIDTH: usize = LETTERS.len();

fn folder() -> Folder {
    hearing(Folder::with_grammar("S -> 'go' | 'go' 'on' | 'no'"), &["go on"])
}

#[test]
fn scores_are_read_in_every_width_order_and_scale() {
    let (folder, logits) = (folder(), spoken("_ggo _on_"));
    let total = (10f32.exp() + (WIDTH - 1) as f32).ln();
    let bytes = |convert: &dyn Fn(f32) -> Vec<u8>| Vec::from_iter(logits.iter().flat_map(|&logit| convert(logit)));
    let by_columns = Vec::from_iter((0..logits.len()).flat_map(|at| logits[at % 9 * WIDTH + at / 9].to_le_bytes()));
    let mut version_two = npy(&logits, WIDTH);
    version_two.splice(6..10, [2, 0, version_two[8], 0, 0, 0]);
    let files = [
        npy(&logits, WIDTH),
        version_two,
        npy_with("<f2", false, "(9, 29)", &bytes(&|it| f16::from_f32(it - total).to_le_bytes().into())),
        npy_with(">f8", false, "(1, 9, 29)", &bytes(&|it| f64::from(it - 500.0).to_be_bytes().into())),
        npy_with("<f4", false, "(9, 1, 29)", &bytes(&|it| (it - total).exp().to_le_bytes().into())),
        npy_with("<f4", true, "(9, 29)", &by_columns),
    ];
    for file in files {
        let answer = folder.feed("decode g.cfg - --tokens t.txt --json", file).json().remove(0);
        let words = serde_json::json!([{"word": "go", "start": 1, "end": 4}, {"word": "on", "start": 6, "end": 8}]);
        assert_eq!(answer["words"], words);
        assert!((answer["score"].as_f64().unwrap() - 9.0 * f64::from(10.0 - total)).abs() < 1e-4, "{answer}");
    }
    folder.write("sure.npy", npy(&Vec::from_iter(logits.iter().map(|&it| (it / 10.0).ln())), WIDTH));
    assert_eq!(folder.run("decode g.cfg sure.npy --tokens t.txt --beam inf").done(), "go on\tsure.npy\n");
}

#[test]
fn a_bad_matrix_is_named_and_the_other_files_are_decoded() {
    let (folder, good) = (folder(), npy(&spoken("go"), WIDTH));
    let with = |score: f32| npy(&[&spoken("g")[..], &[0.0, score], &[0.0; WIDTH - 2]].concat(), WIDTH);
    let nested = format!("{}1{}", "(".repeat(2000), ",)".repeat(2000));
    for (file, error) in [
        (npy(&[0.0; 60], 30), "it has 30 scores in a frame, and the table has 29 tokens"),
        (npy(&spoken("go"), 2), "it may be transposed"),
        (with(f32::NAN), "frame 1 has NaN in column 1"),
        (with(f32::INFINITY), "frame 1 has inf in column 1"),
        (npy(&[f32::NEG_INFINITY; WIDTH], WIDTH), "frame 0 has no token with a probability above zero"),
        (npy(&[], WIDTH), "it has no frames"),
        (good[..good.len() - 1].to_vec(), "the file is cut short: its header claims 2 frames of 29 scores"),
        (good[..30].to_vec(), "the file is cut short in its header"),
        (good[..4].to_vec(), "the file is cut short in its header"),
        ([&good[..], &good].concat(), "the file is too long"),
        (npy_with("<f4", false, "(100000000000, 29)", &[0; 116]), "which take 1.2e13 bytes, and it has 116"),
        (npy_with("<f4", false, "(4294967296, 4294967296)", &[]), "claims more bytes than any file can have"),
        (npy_with("<f4", false, "(1000000000000, 0)", &[]), "it has 0 scores in a frame"),
        (b"\x93NUMPY\x02\x00\xff\xff\xff\xff{".to_vec(), "the file is cut short in its header"),
        (npy_with("<f4", false, &nested, &[]), "its header is damaged"),
        (npy_with("<f4", false, "(-1, 29)", &[]), "its header is damaged"),
        (npy_with("<f4", false, "(2, 3, 29)", &[0; 696]), "it holds a batch of 2"),
        (npy_with("<f4", false, "(29,)", &[0; 116]), "its shape is [29]"),
        (npy_with("<i8", false, "(1, 29)", &[0; 232]), "it holds '<i8'"),
        (b"PK\x03\x04".to_vec(), "this is an archive"),
        (b"RIFF....WAVE".to_vec(), "this is no .npy file"),
        (Vec::new(), "the file is empty"),
    ] {
        folder.write("bad.npy", file);
        let run = folder
            .run("decode g.cfg 0.npy bad.npy 0.npy --tokens t.txt -j2")
            .says(2, "error: bad.npy: ")
            .says(2, error);
        assert_eq!(run.stdout, b"go on\t0.npy\n\tbad.npy\ngo on\t0.npy\n");
    }
    let run = folder.run("decode g.cfg missing.npy --tokens t.txt --json").says(2, "error: missing.npy: ");
    let line: serde_json::Value = serde_json::from_slice(&run.stdout).unwrap();
    assert!(line["file"] == "missing.npy" && line["accepted"] == false && line["error"].is_string());
    folder.run("decode 0.npy g.cfg --tokens t.txt").says(2, "0.npy: this is a NumPy array, where a grammar");
}

#[test]
fn options_that_make_no_sense_are_refused() {
    let folder = folder();
    for (flags, error) in [
        ("--beam 0", "--beam must be above 0"),
        ("--beam NaN", "--beam must be above 0"),
        ("--max-active 0", "--max-active must be at least 1"),
        ("--nbest 0", "--nbest must be from 1 to 1000"),
        ("--min-confidence 50", "--min-confidence must be from 0 to 1"),
        ("--intent", "--intent needs sentence templates"),
    ] {
        folder.run(&format!("decode g.cfg 0.npy --tokens t.txt {flags}")).says(2, error);
    }
    folder.run("decode g.cfg 0.npy").says(2, "--tokens <FILE>");
    folder.run("compile g.cfg --machine ctc -o g.fst").says(2, "--tokens must name the model's table");
    folder.run("compile g.cfg --tokens t.txt -o g.fst").says(2, "--tokens needs --machine ctc");
    folder
        .run("compile g.cfg --machine ctc --tokens t.txt -o g.lcf")
        .says(2, "--machine ctc must be an .fst or an .att");
    folder.run("compile g.cfg --machine ctc --tokens t.txt --max-states 10 -o g.fst").says(3, "--max-states");
}

#[test]
fn a_graph_has_the_ids_of_its_own_table_or_of_a_given_one() {
    let folder = hearing(Folder::with_grammar("S -> 'a'"), &[]);
    let outputs = |flags: &str| {
        let text = folder.run(&format!("compile g.cfg --machine ctc --tokens t.txt --to att -o - {flags}")).done();
        let labels = text.lines().filter_map(|line| line.split('\t').nth(3)).filter(|&label| label != "0");
        std::collections::BTreeSet::from_iter(labels.map(str::to_owned))
    };
    assert_eq!(outputs("--write-symbols own.txt"), ["1".to_owned()].into());
    assert_eq!(folder.read("own.txt"), b"<eps>\t0\na\t1\n");
    folder.write("words.txt", "<eps> 0\nb 1\na 77\n");
    assert_eq!(outputs("--symbols words.txt"), ["77".to_owned()].into());
}

//! Tables of tokens as each toolkit writes them, and lexicons.

use super::{frames, hearing, npy};
use crate::support::command::{Folder, Run};
use crate::support::encodings::savings;

/// Decodes a frame for each of these tokens.
fn decode(grammar: &str, table: impl AsRef<[u8]>, width: usize, tokens: &[usize], flags: &str) -> Run {
    let folder = Folder::with_grammar(grammar);
    folder.write("t.txt", table);
    folder.write("0.npy", npy(&frames(tokens.iter().copied(), width), width));
    folder.run(&format!("decode g.cfg 0.npy --tokens t.txt --json {flags}"))
}

/// The sentence, which must fit the frames perfectly.
#[track_caller]
fn heard(run: Run) -> String {
    let answer = run.json().remove(0);
    assert_eq!(answer["confidence"], 1.0, "{answer}");
    answer["sentence"].as_str().unwrap().to_owned()
}

const GO: &str = "S -> W | S W \n W -> 'go' | 'on' | 'no' | 'goo'";

#[test]
fn each_toolkits_table_is_read() {
    let wav2vec2 = [2, 3, 0, 3, 1, 3, 4];
    for (table, width, tokens) in [
        ("<pad> 0\n| 1\nG 2\nO 3\nN 4\n", 5, &wav2vec2[..]),
        ("N\t4\n\nO\t3\n<blk>\t0\n<space>\t1\nG\t2\n#0 5\n#1 6\n", 5, &wav2vec2),
        ("-\n|\ng\no\nn\n", 5, &wav2vec2),
        ("{\n  \"n\": 4, \"[PAD]\": 0, \"|\": 1, \"g\": 2, \"o\": 3}", 5, &wav2vec2),
        (r#"{"eng": {"n": 4, "<pad>": 0, "|": 1, "g": 2, "o": 3}}"#, 5, &wav2vec2),
        ("\n \ng\no\nn\n\n", 5, &wav2vec2),
        ("[PAD]\n \ng\no\nn\n", 5, &wav2vec2),
        // NeMo, by way of sherpa-onnx and by itself.
        ("  0\ng 1\no 2\nn 3\n<blk> 4\n", 5, &[1, 2, 4, 2, 0, 2, 3]),
        (r#"[" ", "g", "o", "n"]"#, 5, &[1, 2, 4, 2, 0, 2, 3]),
        ("<unk>\t0\n▁go\t-0\no\t-1\n▁\t-2.5\nn\t-3\n", 6, &[1, 2, 3, 2, 4]),
        (r#"{"model": {"vocab": [["<blk>", 0.0], ["▁GO", -1.0], ["O", -2.0], ["▁ON", -3.0]]}}"#, 4, &[1, 2, 3]),
        // Lone boundaries, tags and noises mean nothing.
        ("<blk>\n▁\n▁go\no\n▁on\n<en>\n[noise]\n", 7, &[5, 2, 3, 1, 6, 4, 1]),
        // A model that writes capitals and punctuation.
        ("<blk>\n▁Go\n▁go\no\n▁on\n,\n.\n", 7, &[1, 3, 5, 4, 6]),
    ] {
        assert_eq!(heard(decode(GO, table, width, tokens, "")), "goo on", "{table}");
    }
}

#[test]
fn a_table_and_a_lexicon_are_read_however_they_are_saved() {
    for (name, table) in savings("<blk> 0\n| 1\nÉ 2\nT 3\n") {
        assert_eq!(heard(decode("S -> 'été' | 'té'", table, 4, &[2, 3, 2], "")), "été", "{name}");
    }
    for (name, lexicon) in savings("ÉTÉ\tE T E |\nzéro Z E R O\n") {
        let folder = hearing(Folder::with_grammar("S -> 'été' | 'zéro'"), &["ete"]);
        folder.write("l.txt", lexicon);
        assert_eq!(heard(folder.run("decode g.cfg 0.npy --tokens t.txt --lexicon l.txt --json")), "été", "{name}");
    }
}

#[test]
fn other_scripts_need_no_boundary_and_can_be_spelt_by_bytes() {
    let grammar = "S -> '打开' '灯' | '灯'";
    assert_eq!(heard(decode(grammar, "<pad>\n|\n打\n开\n灯\n", 5, &[2, 3, 4], "")), "打开 灯");
    assert_eq!(heard(decode(grammar, "<blk>\n▁打\n▁开\n<0xE7>\n<0x81>\n<0xAF>\n", 6, &[1, 2, 3, 4, 5], "")), "打开 灯");
    assert_eq!(heard(decode("S -> 'a1'", "<blk>\n▁a\n<0x31>\n", 3, &[1, 2], "")), "a1");
    assert_eq!(heard(decode(GO, "<pad>\n|\ng\no\nn\n", 5, &[2, 3, 4, 3], "--unspaced")), "go no");
}

#[test]
fn options_override_what_the_table_seems_to_say() {
    let table = "g\nsil\no\n+\nn\n";
    assert_eq!(heard(decode(GO, table, 5, &[0, 2, 1, 2, 3, 4, 2], "--blank sil --word-boundary +")), "goo no");
    assert_eq!(heard(decode(GO, table, 5, &[0, 2, 4, 2], "--blank 1 --word-boundary=")), "go no");
    decode(GO, table, 5, &[0], "").says(2, "with a blank that is added behind them; --blank names");
    decode(GO, table, 5, &[0], "--blank x").says(2, "t.txt: --blank names \"x\", which is neither");
    decode(GO, table, 5, &[0], "--word-boundary |").says(2, "t.txt: --word-boundary names \"|\"");
    decode(GO, "<s>\n<pad>\ng\no\nn\n", 5, &[0, 0, 2, 3, 0].repeat(5), "")
        .says(2, "--blank is taken to be column 1, but most frames have \"<s>\"");
    assert_eq!(heard(decode(GO, "?\ng\no\n0\n", 4, &[1, 2, 0, 2], "--blank 0")), "goo");
    decode(GO, "▁go\no\n", 3, &[0], "").says(0, "the blank is behind the table, in column 2, and \"▁\" marks the ends");

    let cased = "<blk>\n|\nu\ns\nU\nS\n";
    assert_eq!(heard(decode("S -> 'us' | 'US'", cased, 6, &[4, 5], "")), "US");
    assert_eq!(heard(decode("S -> 'us' | 'su'", cased, 6, &[4, 3], "")), "us");
    assert_eq!(heard(decode("S -> 'sus' 'us' | 'sus' 'US'", cased, 6, &[5, 2, 3, 1, 2, 3], "")), "sus us");
    for (case, fits) in [("upper", true), ("any", true), ("lower", false), ("exact", false)] {
        let answer = decode("S -> 'us'", cased, 6, &[4, 5], &format!("--letter-case {case}")).json().remove(0);
        assert_eq!(answer["confidence"] == 1.0, fits, "{case}");
    }
}

#[test]
fn words_that_cannot_be_spelt_are_named_and_a_lexicon_spells_them() {
    let folder = hearing(
        Folder::with_grammar("S -> 'call' N \n N -> 'r2d2' | '911' | 'kim'"),
        &["call nine one one", "call kim"],
    );
    let warned = "these words cannot be spelt, so no sentence with one is heard: 911 r2d2";
    assert_eq!(folder.run("decode g.cfg 1.npy --tokens t.txt").says(0, warned).done(), "call kim\t1.npy\n");
    folder.run("compile g.cfg --machine ctc --tokens t.txt -o g.fst").says(0, warned);

    folder.write("l.txt", "911 N I N E | E L E V E N\n911(2) N I N E | O N E | O N E\nunused ? ?\n");
    let run = folder.run("decode g.cfg 0.npy 1.npy --tokens t.txt --lexicon l.txt").says(0, "heard: r2d2\n");
    assert_eq!(run.says(0, "spelt by their letters: call kim").done(), "call 911\t0.npy\ncall kim\t1.npy\n");
    folder
        .run("compile g.cfg --machine ctc --tokens t.txt --lexicon l.txt --write-symbols l.txt -o g.fst")
        .says(2, "named twice");
    for (lexicon, error) in [
        ("kim K I M\ncall C AO L\n", "l.txt:2:8: AO is none of the model's tokens"),
        ("kim K <pad> M\n", "l.txt:1:7: <pad> is the blank"),
        ("kim\n", "l.txt:1:1: kim has no tokens"),
        ("other O\n", "has none of the grammar's words"),
    ] {
        folder.write("l.txt", lexicon);
        folder.run("decode g.cfg 0.npy --tokens t.txt --lexicon l.txt").says(2, error);
    }
}

#[test]
fn phones_spell_only_what_the_lexicon_has() {
    let folder = Folder::with_grammar("S -> 'to' 'b' | 'two' 'bees' | 'b'");
    folder.write("t.txt", "<blk> 0\nT 1\nUW 2\nB 3\nIY 4\nZ 5\nSIL 6\n");
    folder.write("l.txt", "TO T UW #1\nTWO T UW #2\nBEES B IY Z\n");
    folder.write("0.npy", npy(&frames([6, 1, 2, 6, 3, 4, 5], 7), 7));
    let run = folder.run("decode g.cfg 0.npy --tokens t.txt --lexicon l.txt --json").says(0, "is heard: b\n");
    assert_eq!(heard(run), "two bees");
    folder.write("g.cfg", "S -> 'hello'");
    folder.run("decode g.cfg 0.npy --tokens t.txt").says(2, "t.txt: --tokens spells none of the grammar's words");
}

#[test]
fn a_bad_table_is_an_error_with_its_line() {
    for (table, error) in [
        (&b""[..], "t.txt:1:1: the table has no tokens"),
        (b"<blk> 0\ng 1\no 1\n", "t.txt:3:1: \"o\" has the id 1, which another token has too"),
        (b"<blk> 0\ng 1\no 9000000000000\n", "t.txt:3:1: \"o\" has the id 9000000000000, but no token has 2"),
        (b"<blk> 0\ng 1\no\n", "t.txt:3:1: expected a token and its id"),
        (b"<blk>\n\ng\no\n", "t.txt:2:1: expected a token; an empty line would shift"),
        (b"<blk>\ng o\nn\n", "t.txt:2:1: expected one token"),
        (b"{\"g\": 0,\n \"o\": }", "t.txt:2:7: this is not valid JSON"),
        (b"{\"g\": \"0\"}", "expected one object that gives each token its id"),
        (b"\n\x0e\n\x05<unk>\x15", "this is no text"),
        (GO.as_bytes(), "this is a grammar, where a table of tokens is needed"),
    ] {
        decode(GO, table, 3, &[0], "").says(2, error);
    }
}

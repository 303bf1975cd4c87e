//! FSTs, symbol tables and dictionaries as other tools write and load them.

use super::has_just;
use crate::support::command::Folder;
use crate::support::openfst::pipe;
use crate::support::outside::tool;

/// Compiles a listing with tabs, and with these symbols on both sides.
fn compiled(folder: &Folder, symbols: &str, listing: &str) -> Option<Vec<u8>> {
    folder.write("symbols", symbols);
    let sides = ["i", "o"].map(|side| format!("--{side}symbols={}", folder.path("symbols").display()));
    let args = ["--keep_isymbols", "--keep_osymbols", "--fst_field_separator=\t", &sides[0], &sides[1]];
    tool("fstcompile", &args, listing.as_bytes())
}

#[test]
fn each_layout_and_kind_of_arc_gives_its_costs() {
    let folder = Folder::new();
    let listing = "0\t1\ta\ta\t1\n0\t2\ta\ta\t1\n1\t3\tb\tb\t0.5\n2\t3\tb\tb\t0.5\n3\t0\ta\ta\n3\t0.25\n";
    let Some(fst) = compiled(&folder, "<eps>\t0\na\t3\nb\t70\n", listing) else { return };
    let best = (-1.75f64).exp();
    for (arcs, weight) in [("identity", best), ("to_log", 2.0 * best), ("to_log64", 2.0 * best)] {
        for layout in ["vector", "const", "const --fst_align"] {
            folder.write("in", pipe(&fst, &[&format!("fstmap --map_type={arcs}")]).unwrap());
            // A pipe cannot be aligned.
            let paths = ["in", "m.fst"].map(|name| folder.path(name).display().to_string()).join(" ");
            pipe(&[], &[&format!("fstconvert --fst_type={layout} {paths}")]);
            folder.weighs("m.fst", &[("a b", weight), ("a b a a b", weight * weight * 0.25f64.exp()), ("a", 0.0)]);
            folder.weighs("m.fst --semiring tropical", &[("a b", best)]);
            let bytes = folder.read("m.fst");
            assert!((0..bytes.len()).all(|length| lcfst::formats::openfst::read(&bytes[..length]).is_err()));
        }
    }
}

#[test]
fn disambiguation_symbols_are_silent_only_in_kaldis_fsts() {
    let (folder, symbols) = (Folder::with_grammar("S -> 'press' '#0' | 'press' '#1'"), "<eps>\t0\ngo\t1\n#1\t2\n");
    for output in ["<eps>", "#0"] {
        let listing = format!("0\t1\t#0\t{output}\t1\n1\t2\tgo\tgo\n2\t3\t#1\t<eps>\n3\n");
        let Some(fst) = compiled(&folder, &format!("{symbols}#0\t3\n"), &listing) else { return };
        folder.write("G.fst", fst);
        folder.weighs("G.fst", &[("go", (-1f64).exp()), ("#0 go #1", 0.0)]);
        assert_eq!(folder.run("info G.fst --json").says(0, "are no words: #0 #1").json()[0]["tags"], 0);
    }
    folder.write("m.fst", compiled(&folder, &format!("{symbols}#0\t3\n"), "0\t1\t#1\t#1\n1\n").unwrap());
    has_just(&folder, "m.fst", &["#1"], &[""]);
    folder.run("compile g.cfg -o m.fst").done();
    has_just(&folder, "m.fst", &["press #0", "press #1"], &["press"]);
}

#[test]
fn a_symbol_with_spaces_is_its_words_and_keeps_its_output() {
    let folder = Folder::with_grammar("S -> 'to' 'new' 'york' 'city'");
    let symbols = "<eps>\t0\nto\t1\nnew york city\t2\nNYC\t3\n";
    let Some(fst) = compiled(&folder, symbols, "0\t1\tto\t<eps>\n1\t2\tnew york city\tNYC\t2\n2\n") else { return };
    folder.write("m.fst", fst);
    folder.weighs("m.fst", &[("to new york city", (-2f64).exp()), ("to new york", 0.0)]);
    assert_eq!(folder.tags("m.fst", "to new york city"), ["NYC"]);
    assert!(folder.run("parse g.cfg --lattice m.fst").done().starts_with("(S to new york city)"));

    for output in ["-o o.att", "-o o.fst", "-o o.fsg", "-o o.dot", "--components -o parts"] {
        folder.run(&format!("compile m.fst {output}")).says(0, "only its input side is written");
    }
    assert!(!folder.run("compile m.fst -o o.lcf").stderr.contains("input side"));
    assert_eq!(folder.tags("o.lcf", "to new york city"), ["NYC"]);
}

#[test]
fn ignoring_case_takes_the_spelling_of_the_model() {
    let folder = Folder::with_grammar("S -> 'Go' 'home' '<sil>'");
    folder.write("words.txt", "<eps> 0\n<blk> 0\nGO 4\nHome 5\nhome 9\n<sil> 2\n");
    folder.write("words.dict", "GO G OW\nHome HH OW M\n");
    let ids = folder.run("compile g.cfg -i --symbols words.txt --dictionary words.dict --to att -o -").done();
    assert_eq!(Vec::from_iter(ids.lines().filter_map(|line| line.split('\t').nth(2))).len(), 3);
    assert!(["\t4\t4", "\t9\t9", "\t2\t2"].iter().all(|labels| ids.contains(labels)), "{ids}");
    let fsg = folder.run("compile g.cfg -i --dictionary words.dict --to fsg -o -").done();
    assert!([" GO\n", " Home\n", " <sil>\n"].iter().all(|word| fsg.contains(word)), "{fsg}");
    assert!(folder.run("transform g.cfg -i --dictionary words.dict --to jsgf").done().contains("= GO Home"));
    folder.run("compile g.cfg --dictionary words.dict -o m.fsg").says(2, "case matters");
}

#[test]
fn a_line_that_pocketsphinx_would_drop_is_pointed_at_for_an_fsg() {
    let folder = Folder::with_grammar("S -> 'go'");
    for (line, message) in [
        ("go G OW1", "words.dict:2:6: OW1 has a stress digit"),
        ("go 1.0 G OW", "1.0 is a probability"),
        ("go G OW # verb", "# starts a comment"),
    ] {
        folder.write("words.dict", format!("unused AH0\n{line}\n"));
        folder.run("compile g.cfg --dictionary words.dict -o m.fsg").says(0, message);
        assert!(!folder.run("compile g.cfg --dictionary words.dict -o m.fst").stderr.contains("warning"));
    }
    for (line, cause) in [("go(b) G OW", "a variant"), ("go", "no phones"), ("go\u{a0}G OW", "U+00A0")] {
        folder.write("words.dict", format!("unused AH0\n{line}\n"));
        folder
            .run("info g.cfg --dictionary words.dict")
            .says(2, "words.dict:2:1: this line does not count")
            .says(2, cause);
    }
}

//! `compile`.

use super::{BRACKETS, TEA, nested};
use crate::support::command::{Folder, project};

#[test]
fn every_compile_says_what_it_made() {
    let folder = Folder::with_grammar(BRACKETS);
    for out in ["m.lcf", "m.fst"] {
        let compile = |flags: &str| folder.run(&format!("compile g.cfg -o {out} {flags}"));
        compile("").says(0, "a subset (depth 4)").says(0, "S -> '(' S ')'");
        compile("--repeats 2").says(0, "a subset (repeats 2)");
        compile("--superset").says(0, "a superset");
        compile("--superset --keep 2").says(0, "a superset (keep 2)");
        assert_eq!(compile("-q").stderr, "");
        Folder::with_grammar(TEA).run(&format!("compile g.cfg --superset -o {out}")).says(0, "is exact");
    }
}

#[test]
fn lc2_and_lc4_have_one_language() {
    let folder = Folder::with_grammar(BRACKETS);
    for transform in ["lc2", "lc4"] {
        let args = format!("g.cfg --binarize left --depth 4 --transform {transform}");
        assert_eq!(folder.verdicts(&args, [nested(3), nested(4)]), [true, false]);
    }
}

#[test]
fn the_same_input_gives_the_same_bytes() {
    let folder = Folder::with_copy(&project("grammars/arithmetic.pcfg"));
    for format in ["lcf", "fst", "att", "dot"] {
        folder.run(&format!("compile g.cfg --depth 2 -o m.{format}")).done();
        let again = folder.run(&format!("compile g.cfg --depth 2 --to {format} -o -"));
        assert!(again.stdout == folder.read(&format!("m.{format}")), "{format}");
    }
}

#[test]
fn an_lcf_file_gives_the_fst_of_its_grammar() {
    let folder = Folder::with_grammar(BRACKETS);
    for args in ["g.cfg -o m.lcf", "m.lcf -o later.fst", "g.cfg -o m.fst"] {
        folder.run(&format!("compile {args}")).done();
    }
    assert_eq!(folder.read("later.fst"), folder.read("m.fst"));
}

#[test]
fn a_failure_leaves_the_old_file_and_nothing_else() {
    let folder = Folder::with_grammar(BRACKETS);
    folder.write("m.fst", "old");
    folder.write("bad.cfg", "S -> 'a'\nS -> 'b");
    folder.run("compile bad.cfg -o m.fst").says(2, "bad.cfg:2:6: this ' is not closed").says(2, "S -> 'b\n         ^");
    folder.run("compile g.cfg --max-states 3 -o m.fst").says(3, "--max-states allows 3");
    folder.run("compile g.cfg --max-rules 2 -o m.fst").says(3, "--max-rules");
    folder.run("compile g.cfg --max-file-size 5 -o m.fst").says(3, "--max-file-size");
    folder.run("compile g.cfg -o m.fst --write-symbols no/words.txt").says(2, "no/words.txt");
    folder.run("compile g.cfg -o ./g.cfg --to lcf").says(2, "would lose a file");
    assert_eq!(folder.files(), ["bad.cfg", "g.cfg", "m.fst"]);
    assert_eq!([folder.read("m.fst"), folder.read("g.cfg")], [b"old", BRACKETS.as_bytes()]);
}

#[test]
#[cfg(target_os = "linux")]
fn links_and_open_files_are_written_through() {
    let folder = Folder::with_grammar("S -> 'a'");
    std::os::unix::fs::symlink("new.att", folder.path("link.att")).unwrap();
    std::os::unix::fs::symlink("circle.att", folder.path("circle.att")).unwrap();
    std::fs::create_dir(folder.path("sub")).unwrap();
    for twin in ["new.att", "sub/../new.att"] {
        folder.run(&format!("compile g.cfg -o link.att --write-symbols {twin}")).says(2, "would lose a file");
    }
    folder.run("compile g.cfg -o link.att").done();
    folder.run("compile g.cfg -o circle.att").says(2, "circle.att");
    assert!(folder.path("link.att").is_symlink());

    let log = std::fs::File::options().append(true).open(folder.path("new.att")).unwrap();
    assert!(folder.command("compile -q g.cfg --to att -o /dev/stdout").stdout(log).status().unwrap().success());
    assert_eq!(folder.read("new.att"), b"0\t1\ta\ta\n1\n".repeat(2));
}

#[test]
fn an_fst_is_not_called_exact() {
    let folder = Folder::with_grammar(BRACKETS);
    folder.run("compile g.cfg --depth 1 -o m.fst").done();
    for args in ["m.fst -o copy.fst", "m.fst -o m.lcf", "m.lcf -o copy.fst"] {
        folder.run(&format!("compile {args}")).says(0, "the machine is that of an FST");
    }
    assert_eq!(folder.run("info m.lcf --json").json()[0]["language"], "unknown");
}

#[test]
fn a_limit_comes_with_advice_that_fits() {
    let folder = Folder::with_grammar(format!("S -> {}\nA -> '(' S ')' |", "A ".repeat(40)));
    folder.run("compile g.cfg --transform lc2 --binarize none -o m.lcf").says(3, "unless --binarize splits it");
    folder.run("compile g.cfg -o m.lcf").done();
    folder.run("compile m.lcf --max-states 2 --max-arcs 2 -o m.fst").says(3, "Options that would work");
}

#[test]
fn bad_usage_has_status_2() {
    let folder = Folder::with_grammar(BRACKETS);
    for (args, cause) in [
        ("missing.cfg -o m.fst", "missing.cfg"),
        ("g.cfg -o m.txt", "names no format"),
        ("g.cfg -o m.fst --depth 0", "--depth"),
        ("g.cfg -o m.fst --depth 2 --superset", "cannot be used with"),
        ("g.cfg -o m.fst --keep 2", "--superset"),
        ("g.cfg -o m.fst --binarize none", "--transform lc2"),
    ] {
        folder.run(&format!("compile {args}")).says(2, cause);
    }
}

#[test]
fn an_undefined_name_is_a_warning_and_an_empty_language_an_error() {
    let folder = Folder::with_grammar("S -> 'stop' | Call\nCall -> 'call' Name");
    folder.run("compile g.cfg -o m.lcf").says(0, "warning: g.cfg:2:16: Name has no rules");
    folder.run("compile g.cfg -o m.lcf --strict").says(2, "error: g.cfg:2:16: Name has no rules");
    folder.run("compile g.cfg -o m.lcf --start Call").says(2, "no sentence");
}

#[test]
fn a_depth_that_leaves_nothing_is_pointed_out() {
    let folder = Folder::with_grammar("S -> P P\nP -> Q Q\nQ -> 'a' 'b'");
    for out in ["m.lcf", "m.fst"] {
        folder.run(&format!("compile g.cfg --depth 1 -o {out}")).says(0, "accepts nothing at all");
        assert_eq!(folder.verdicts(out, ["a b a b a b a b", ""]), [false, false]);
    }
}

#[test]
fn weights_that_diverge_are_an_error() {
    Folder::with_grammar("S -> S [2] | 'a' [1]").run("compile g.cfg -o m.lcf").says(2, "diverge");
    Folder::with_grammar("S -> S S [0.9] | [0.9]").run("compile g.cfg --semiring log -o m.lcf").says(2, "diverge");
}

#[test]
fn a_word_spelt_like_epsilon_is_never_taken_for_it() {
    let folder = Folder::with_grammar("S -> 'a' '<eps>'");
    assert_eq!(folder.verdicts("g.cfg", ["a <eps>", "a"]), [true, false]);
    folder.run("compile g.cfg -o m.fst").says(2, "<eps>");
}

//! Input and output of sentences: files, encodings, threads and pipes.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use super::TEA;
use crate::support::command::Folder;
use crate::support::encodings::savings;

/// Enough for many blocks. No two lines near each other are equal.
fn many_lines() -> String {
    (0..60_000).map(|n| format!("{}tea{}\n", " ".repeat(n % 17), [" and tea", " and", ""][n % 7 % 3])).collect()
}

#[test]
fn every_saving_of_the_input_gives_the_same_answers() {
    let folder = Folder::with_grammar(TEA);
    for (name, bytes) in savings("café\n\ntea and\u{a0}café\nthé\n") {
        let output = folder.feed("apply g.cfg", bytes).done();
        assert_eq!(output, "accept\tcafé\nreject\t\naccept\ttea and\u{a0}café\nreject\tthé\n", "{name}");
    }
}

#[test]
fn files_are_read_in_turn_each_in_its_own_encoding() {
    let folder = Folder::with_grammar(TEA);
    folder.write("a.txt", "tea");
    folder.write("b.txt", b"\xFF\xFEc\0a\0f\0\xE9\0");
    assert_eq!(folder.feed("filter g.cfg a.txt - b.txt", "tea and tea").done(), "tea\ntea and tea\ncafé\n");
    assert!(folder.run("filter g.cfg a.txt missing.txt").says(2, "missing.txt").stdout.is_empty());
}

#[test]
fn threads_keep_the_order() {
    let (folder, input) = (Folder::with_grammar(TEA), many_lines());
    let expected: String = input.split_inclusive('\n').filter(|line| line.ends_with("tea\n")).collect();
    for threads in [0, 1, 2, 7] {
        assert!(folder.feed(&format!("filter g.cfg --threads {threads}"), &input).done() == expected, "{threads}");
    }
}

#[test]
fn a_line_past_the_limit_is_named_and_skipped() {
    let folder = Folder::with_grammar(TEA);
    folder.write("in.txt", format!("tea\ntea\n{}\ntea\n", "tea and ".repeat(1000)));
    for threads in [1, 3] {
        let run = folder.run(&format!("filter g.cfg in.txt --max-line-size 1K -j {threads}"));
        assert_eq!(
            run.says(3, "in.txt:3: more than 1,024 bytes in one line; --max-line-size").stdout,
            b"tea\ntea\ntea\n"
        );
    }
}

#[test]
fn each_answer_comes_before_the_next_line_is_sent() {
    let folder = Folder::with_grammar(TEA);
    for args in ["apply -q g.cfg", "apply -q g.cfg -j 2"] {
        let mut child = folder.command(args).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut input, mut output) =
            (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
        for (sentence, verdict) in [("", "reject"), ("tea", "accept"), ("and", "reject")] {
            writeln!(input, "{sentence}").unwrap();
            assert_eq!(output.next().unwrap().unwrap(), format!("{verdict}\t{sentence}"));
        }
        drop(input);
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_closed_pipe_ends_the_threads_that_wait_for_input() {
    let folder = Folder::with_grammar(TEA);
    let mut command = folder.command("parse -q g.cfg -j 3");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let mut input = child.stdin.take().unwrap();
    writeln!(input, "tea and tea").unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(0));
}

#[test]
fn output_never_feeds_the_input() {
    let folder = Folder::with_grammar(TEA);
    folder.write("in.txt", "tea\n");
    let open = || std::fs::File::options().read(true).append(true).open(folder.path("in.txt")).unwrap();
    for args in ["filter g.cfg in.txt", "apply g.cfg"] {
        assert_eq!(folder.command(args).stdin(open()).stdout(open()).output().unwrap().status.code(), Some(2));
    }
    assert_eq!(folder.read("in.txt"), b"tea\n");
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let folder = Folder::with_grammar(TEA);
    folder.write("in.txt", many_lines());
    for args in ["apply -q g.cfg in.txt", "filter -q g.cfg in.txt -j 3", "generate g.cfg -n 1000000"] {
        let mut child = folder.command(args).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        drop(child.stdout.take());
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{args}: {output:?}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let folder = Folder::with_grammar(TEA);
    folder.write("in.txt", "tea\n");
    for args in [
        "apply g.cfg in.txt",
        "filter g.cfg in.txt -j 2",
        "generate g.cfg",
        "info g.cfg",
        "--help",
        "compile g.cfg --to fst -o -",
    ] {
        let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
        let output = folder.command(args).stdout(full).output().unwrap();
        assert_eq!(output.status.code(), Some(2), "{args}");
        assert!(String::from_utf8_lossy(&output.stderr).contains("No space left"), "{args}");
    }
}

//! The other commands on templates, and on their `.lcf`.

use super::file_of;
use crate::support::command::{Folder, project};
use crate::support::outside::{pocketsphinx, tool};

/// A folder with the templates as `t.yaml`, and compiled as `t.lcf`.
fn with_templates(sentences: &[&str], rest: &str) -> Folder {
    let folder = Folder::new();
    folder.write("t.yaml", file_of(sentences, rest));
    folder.run("compile t.yaml -o t.lcf").done();
    folder
}

#[test]
fn each_task_gives_the_same_from_the_files_and_from_their_lcf() {
    let (folder, home) = (Folder::new(), project("grammars/home"));
    folder.run(&format!("compile {home} -o home.lcf")).done();
    for task in ["apply --json", "filter", "next", "parse", "generate --seed 1", "transform", "compile --to att -o -"] {
        let lines = "Turn on the kettle!\nturn on\nlights on\n";
        let [own, stored] = [&*home, "home.lcf"].map(|it| folder.feed(&format!("{task} {it}"), lines).done());
        assert!(own == stored && own.lines().count() > 1, "{task}: {own}");
    }
    let info = &folder.run("info home.lcf --json").json()[0];
    assert_eq!(
        (&info["kind"], &info["templates"], &info["intents"][0]),
        (&"lcf".into(), &7.into(), &"AddToList".into())
    );
}

#[test]
fn a_decoder_gets_numbers_in_words_and_wildcards_as_garbage() {
    let folder = with_templates(&["set {21..22:n}[%| %| percent]", "say {w}"], "lists: {w: {wildcard: true}}");
    folder.run("compile t.lcf --garbage [unk] -o t.fst").done();
    let sentences = folder.run("generate t.fst --all --max-words 4").done();
    let expected = "say [unk]|say [unk] [unk]|set twenty one|set twenty two|say [unk] [unk] [unk]|set twenty one percent|\
        set twenty two percent";
    assert_eq!(Vec::from_iter(sentences.lines()).join("|"), expected);
    assert!(folder.run("compile t.yaml --to fsg -o -").done().contains(" twenty\n"));
    folder.write("words.dict", "set S EH T\nsay S EY\ntwenty T W EH N T IY\none W AH N\ntwo T UW\n[unk] AH\n");
    folder.run("compile t.yaml --garbage [unk] --dictionary words.dict -o t.fsg").says(2, "percent");
}

#[test]
fn a_decoder_gets_no_written_form_that_has_a_spoken_one() {
    let lists = "lists: {l: {values: ['lamp (2|two)', tv 4, {in: 1/2, out: 30}, {in: half, out: 30}]}}";
    let folder = with_templates(&["{1..1:n}[ ](k|°c|%-re)", "{2..2:n}(am|[ ]pm)", "{l}"], lists);
    folder.run("compile t.lcf -o t.fst").done();
    assert_eq!(folder.run("generate t.fst --all").done(), "half\ntwoam\nlamp two\none k\ntv 4\ntwo pm\n");
}

#[test]
fn pocketsphinx_hears_a_command_that_gets_its_intent() {
    let Some(recording) = pocketsphinx("test/data/goforward.raw") else { return };
    let lists = "lists: {way: {values: [forward, backward]}, w: {wildcard: true}}";
    let folder = with_templates(&["go {way} {1..20:n}[ ](m|meter[s])", "say {w}"], lists);
    folder.run("compile t.lcf --garbage [SPEECH] -o t.fsg").done();
    let arguments = ["-fsg", &folder.path("t.fsg").display().to_string(), "-infile", &recording];
    let heard = String::from_utf8(tool("pocketsphinx_continuous", &arguments, b"").unwrap()).unwrap();
    let answer = folder.feed("apply t.lcf --intent", &heard).done();
    assert_eq!(answer, "accept\tgo forward ten meters\tI\t{\"n\":10,\"way\":\"forward\"}\n");
}

#[test]
fn a_template_that_nobody_can_say_is_named_and_stays_for_text() {
    let folder = with_templates(&["at {1..2:h}:{10..11:m}", "a & b", "hello"], "");
    let warning = r#"a sign or two lists in one word: "at {1..2:h}:{10..11:m}" "a & b""#;
    folder.run("compile t.lcf -o t.fst").says(0, warning);
    assert_eq!(folder.run("generate t.fst --all").done(), "hello\n");
    assert_eq!(folder.feed("parse t.lcf --count", "At 2:11.\nat 2:12\n").done(), "1\tAt 2:11.\n0\tat 2:12\n");
}

#[test]
fn next_reads_digits_skip_words_and_elisions() {
    let folder = with_templates(
        &["set l' {name} to {1..2:n} (now|later)"],
        "skip_words: [please]\nlists: {name: {values: [Eau]}}",
    );
    let next = folder.feed("next t.lcf", "Set, please, l’eau to 2\nset l' eau to two now please\nset to\n").done();
    let expected = "incomplete\tSet, please, l’eau to 2\t[\"later\",\"now\"]\n\
        complete\tset l' eau to two now please\t[]\ndead\tset to\t[]\n";
    assert_eq!(next, expected);
    let touching = with_templates(&["dans l'{name}"], "lists: {name: {values: [Eau]}}");
    let next = touching.feed("next t.lcf", "dans l'\ndans l'eau\n").done();
    assert_eq!(next, "incomplete\tdans l'\t[\"eau\"]\ncomplete\tdans l'eau\t[]\n");
}

#[test]
fn generate_writes_what_matches() {
    let unspaced = with_templates(&["{name}を(つけて|消して)"], "lists: {name: {values: [電気]}}");
    assert_eq!(unspaced.run("generate t.lcf --all").done(), "電気をつけて\n電気を消して\n");
    assert_eq!(unspaced.feed("next t.lcf", "電気を\n").done(), "incomplete\t電気を\t[\"つけて\",\"消して\"]\n");
    let keyword = with_templates(&["(a|b) [c]"], "        required_keywords: [c]");
    assert_eq!(keyword.run("generate t.yaml --all").done(), "a c\nb c\n");
    assert!(keyword.run("generate t.yaml -n 20").done().lines().all(|line| line.ends_with(" c")));
}

#[test]
fn what_cannot_be_done_is_refused() {
    let folder = with_templates(&["a"], "");
    folder.write("g.cfg", "S -> 'a'");
    folder.write("unfilled.yaml", file_of(&["{name}"], ""));
    for (command, message) in [
        ("apply g.cfg --intent", "--intent needs sentence templates"),
        ("apply t.lcf --context a=b", "--intent"),
        ("apply t.lcf --intent --context a", "KEY=VALUE"),
        ("apply t.lcf --capture r", "spans give the slots"),
        ("apply t.lcf --slot name=g.cfg", "compiled already"),
        ("apply t.yaml --start I", "has no meaning for sentence templates"),
        ("compile t.yaml --machine tags -o t.fst", "cannot write intents"),
        ("compile t.yaml --weights uniform -o u.lcf", "is not stored"),
        ("compile unfilled.yaml -o t.fst", "each uses an empty list"),
    ] {
        folder.run(command).says(2, message);
    }
}

//! Files of templates: folders, lists, encodings and `.lcf`.

use lcfst::Limits;
use lcfst::formats::lcf;
use lcfst::pipeline::{Config, Details, MachineFormat, MachineKind, Source};

use super::{file_of, meaning, means};
use crate::machine_files::{of_version, with_checksum};
use crate::support::command::{Folder, project};
use crate::support::encodings::savings;

#[test]
fn a_folder_is_merged_and_other_files_in_it_are_passed_over() {
    let folder = Folder::new();
    folder.write("h/a.yaml", file_of(&["go {room}"], "lists: {room: {values: [hall]}}"));
    folder
        .write("h/more/b.json", r#"{"lists": {"room": {"values": [{"in": "den", "out": ["\ud83d\ude00", 25E-1]}]}}}"#);
    folder.write("h/c.yml", file_of(&["leave {room}"], ""));
    for (name, text) in [("context.json", "{\"area\": 1}"), ("empty.yaml", "# none"), (".a.yaml", "]"), ("x.txt", "]")]
    {
        folder.write(&format!("h/{name}"), text);
    }
    let answers = folder.feed("apply h --strict --intent", "go den\nleave hall\n").done();
    assert_eq!(answers, "accept\tgo den\tI\t{\"room\":[\"😀\",2.5]}\naccept\tleave hall\tI\t{\"room\":\"hall\"}\n");
    folder.run("compile h --to lcf -o h/c.yml").says(2, "would lose a file");
    folder.write("h/d.yaml", "language: de");
    folder.run("info h").says(2, "d.yaml:1:11: this is for de, and an earlier file for en");
    folder.write("none/x.txt", "");
    folder.run("info none").says(2, "has no sentence templates");
}

#[test]
fn anchors_and_merge_keys_work() {
    let file = "language: en
base: &base {slots: {a: 1}, sentences: [x]}
intents: {I: {data: [*base, {<<: *base, sentences: [y]}]}}";
    means(file, &[("x", r#"I {"a":1}"#), ("y", r#"I {"a":1}"#)]);
}

#[test]
fn a_list_is_filled_from_lines_or_from_yaml_or_json() {
    let folder = Folder::new();
    folder.write(
        "t.yaml",
        file_of(&["dim {name}"], "        requires_context: {domain: light}\nlists: {name: {values: [old]}}"),
    );
    let value = r#"{"in": "Lamp \\(2\\)", "out": "Lamp (2)", "context": {"domain": "light"}}"#;
    for (name, text) in [
        ("n.txt", "Door\tdomain=lock\nLamp (2)\tdomain=light\n".to_owned()),
        ("n.json", format!("[{value}]")),
        ("n", format!("- {value}\n- Door")),
        ("n.yaml", format!("values: [{value}]")),
        ("n.yml", format!("lists: {{name: {{values: [{value}]}}}}")),
    ] {
        folder.write(name, text);
        let answers =
            folder.feed(&format!("apply t.yaml --slot name={name} --intent"), "dim lamp (2)\ndim door\ndim old\n");
        assert_eq!(
            answers.done(),
            "accept\tdim lamp (2)\tI\t{\"name\":\"Lamp (2)\"}\nreject\tdim door\nreject\tdim old\n"
        );
    }
    folder.run("info t.yaml --slot nmae=n.txt").says(2, "the nearest name is name");
    folder.run("info t.yaml --slot floor=n.txt").done();
    folder.write("bare.txt", "Lamp\n");
    folder.run("info t.yaml --slot name=bare.txt").says(0, "t.yaml:5:26: this requires a domain, which no value");
    folder.write("n.csv", "Lamp,domain=light\n");
    folder.run("info t.yaml --slot name=n.csv").says(2, "n.csv:1:1: a line has a name with no quotes, and then a tab");
    folder.write("weights.txt", "Lamp\t0.5\n");
    folder.run("info t.yaml --slot name=weights.txt").says(2, "weights.txt:1:6: after a tab comes the value's context");
}

#[test]
fn each_way_to_save_the_files_reads_alike() {
    let folder = Folder::new();
    let files = savings(&file_of(&["café {name}"], "")).into_iter().zip(savings("Zoë\tkind=cat\n"));
    for ((name, templates), (_, list)) in files {
        folder.write("t", templates);
        folder.write("n", list);
        assert_eq!(folder.verdicts("t --slot name=n", ["Café Zoë", "cafe zoë"]), [true, false], "{name}");
    }
}

#[test]
fn a_layout_of_no_break_spaces_reads_like_a_plain_one() {
    let file = "language: en\nintents:\n  I:\n    data:\n      - sentences:\n          - a b\n        slots:\n          s: 5 %";
    means(&file.replace(' ', "\u{A0}"), &[("a b", "I {\"s\":\"5\u{A0}%\"}")]);
}

fn answers(bytes: &[u8]) -> lcfst::Result<[String; 3]> {
    let mut limits = Limits::default();
    (limits.cache_bytes, limits.max_arcs, limits.max_repeat) = (1 << 20, 10_000, 100);
    let source = Config::default().limits(limits).read(bytes, "t.lcf")?;
    let recognizer = source.recognizer_with(Details::default().intent(true))?.with_context([("area", "Hall")]);
    let answers = ["Dim the lamp to two, please", "say é", "dim the door to 1.5"].map(|it| meaning(&recognizer, it));
    source.compile(MachineKind::Recognizer, MachineFormat::Att).map(|_| answers)
}

#[test]
fn version_5_holds_templates_and_wrong_ones_do_no_harm() {
    let bytes = of_version(5, "templates");
    let expected = [r#"Dim {"area":"Hall","fast":true,"level":20,"name":"light.1"}"#, r#"Say {"text":"é"}"#, "-"];
    assert_eq!(answers(&bytes).unwrap(), expected);
    assert!(lcf::read(&bytes).unwrap().matcher(&Limits::default()).check("dim lamp to one").unwrap().is_accepted());
    let anew = Source::open(project("fixtures/lcf-v5/templates.yaml")).unwrap();
    assert_eq!(answers(anew.compile(MachineKind::Recognizer, MachineFormat::Lcf).unwrap().bytes()).unwrap(), expected);

    let mut refused = 0;
    for (at, value) in (20..bytes.len() - 4).flat_map(|at| [0, 1, 2, 5, 0x7F, 0xFF].map(|value| (at, value))) {
        let mut damaged = bytes.clone();
        damaged[at] = value;
        refused += usize::from(answers(&with_checksum(damaged)).is_err());
    }
    assert!(refused > 100);
}

#[test]
fn version_5_holds_a_machine_too() {
    let machine = lcf::read(&of_version(5, "machine")).unwrap();
    assert_eq!(machine.statistics(), lcf::read(&of_version(4, "rules")).unwrap().statistics());
}

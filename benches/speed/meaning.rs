//! Costs, tags, spans and typed text beside `wc -w`, and the next words of CommandTalk.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;

use fastrand::Rng;

use crate::corpus::{copy_grammar, test_sentences};
use crate::timing::{LCFST, Result, measure, race, stdout, write_lines};

const DEVICES: usize = 2000;
const LINES: usize = 300_000;

/// What a device is to a command shows only after its name.
const COMMANDS: &str = "
    public <s> = [please] <command> ((and | then | and then) <command>)* [please];
    <command> = /4/ (turn | switch) [the] <device> {start} on | /3/ (turn | switch) [the] <device> {stop} off
        | /2/ turn (on {start} | off {stop}) [the] <device> {target} | /1/ is [the] <device> {query} (on | off | open)
        | /2/ set [the] <device> {dimmer} to <number> {level} percent
        | /1/ set [the] <device> {heater} to <number> {temperature} degrees;";

pub fn run() -> Result<()> {
    let mut random = Rng::with_seed(1);
    let devices = device_names(DEVICES, &mut random);
    let weighted =
        devices.iter().enumerate().map(|(id, name)| format!("/{}/ ({name}) {{device.{id}}}", random.u8(1..50)));
    let numbers = (0..=100).step_by(5).map(|number| format!("{number} {{{number}}}"));
    let [devices_rule, numbers_rule] = [Vec::from_iter(weighted), Vec::from_iter(numbers)].map(|it| it.join(" | "));
    fs::write(
        "g.jsgf",
        format!("#JSGF V1.0; grammar g; {COMMANDS} <device> = {devices_rule}; <number> = {numbers_rule};"),
    )?;

    let mut distinct = BTreeSet::new();
    while distinct.len() < LINES {
        let commands = Vec::from_iter((0..random.usize(2..=3)).map(|_| command(&devices, &mut random)));
        distinct.insert(commands.join([", and ", ", then ", ", and then "][random.usize(..3)]));
    }
    let mut lines = Vec::from_iter(distinct);
    random.shuffle(&mut lines);
    write_lines("plain.txt", lines.iter().map(|line| line.replace(',', "")))?;
    write_lines("typed.txt", lines.iter().map(|line| format!("{}{}.", line[..1].to_uppercase(), &line[1..])))?;
    write_lines("unspaced.txt", lines.iter().map(|line| line.replace([',', ' '], "")))?;

    let filter = |file, option| [LCFST, "filter", "-q", "g.jsgf", file, option];
    for [program, arguments @ ..] in
        [filter("plain.txt", "--"), filter("typed.txt", "--typed"), filter("unspaced.txt", "--unspaced")]
    {
        assert_eq!(stdout(Command::new(program).args(arguments))?.lines().count(), LINES);
    }
    let apply = |options: &[&'static str]| [&[LCFST, "apply", "-q", "g.jsgf", "plain.txt", "--json"], options].concat();
    // wc's speed depends on the locale, so it gets the better of two.
    let wc = |locale| ["env", locale, "wc", "-w", "plain.txt"];
    let [bytes, utf8, costs, tags, spans, captures, plain, typed, unspaced] = race([
        &wc("LC_ALL=C"),
        &wc("LC_ALL=C.UTF-8"),
        &apply(&[]),
        &apply(&["--tags"]),
        &apply(&["--tags", "--spans"]),
        &apply(&["--capture", "command,device"]),
        &filter("plain.txt", "--"),
        &filter("typed.txt", "--typed"),
        &filter("unspaced.txt", "--unspaced"),
    ])?;
    let wc = bytes.seconds.min(utf8.seconds);
    println!("300,000 lines with 2,000 devices; wc -w takes {wc:.3} s");
    for (name, usage) in [
        ("apply --json", &costs),
        ("with --tags", &tags),
        ("with --tags --spans", &spans),
        ("with --capture command,device", &captures),
        ("filter", &plain),
    ] {
        println!("    {name}: {usage}, {:.2} times as long as wc", usage.seconds / wc);
    }
    for (name, usage) in [("--typed", typed), ("--unspaced", unspaced)] {
        println!("    filter {name}: {usage}, {:.2} times as long as filter", usage.seconds / plain.seconds);
    }
    let tenfold = measure(&apply(&[&["--tags", "--spans"][..], &["plain.txt"; 9]].concat()))?;
    println!("    ten times the lines, with --tags --spans: {tenfold}");
    Ok(())
}

/// Names of two or three words, which share those as rooms and things do.
pub fn device_names(count: usize, random: &mut Rng) -> Vec<String> {
    let mut words = |count| {
        let mut letter = |of: &[u8]| char::from(of[random.usize(..of.len())]);
        let word = |number: usize| {
            String::from_iter((0..2 + number % 2).flat_map(|_| [letter(b"bdfgklmnprstvz"), letter(b"aeiou")]))
        };
        Vec::from_iter((0..count).map(word))
    };
    let (rooms, things, mut names) = (words(60), words(120), BTreeSet::new());
    while names.len() < count {
        let (room, count) = (&rooms[random.usize(..rooms.len())], random.usize(1..=2));
        names.insert((0..count).fold(room.clone(), |name, _| name + " " + &things[random.usize(..things.len())]));
    }
    names.into_iter().collect()
}

fn command(devices: &[String], random: &mut Rng) -> String {
    let device = format!("{}{}", if random.bool() { "the " } else { "" }, devices[random.usize(..devices.len())]);
    let number = 5 * random.u8(..=20);
    match random.u8(..7) {
        0 => format!("turn {device} on"),
        1 => format!("switch {device} off"),
        2 => format!("turn on {device}"),
        3 => format!("turn off {device}"),
        4 => format!("set {device} to {number} percent"),
        5 => format!("set {device} to {number} degrees"),
        _ => format!("is {device} open"),
    }
}

/// Each different start of CommandTalk's grammatical test sentences, so that no answer is met twice.
pub fn next_words(corpora: &Path) -> Result<()> {
    copy_grammar(corpora, "commandtalk")?;
    stdout(Command::new(LCFST).args(["compile", "-q", "g.cfg", "-o", "m.lcf"]))?;
    let mut starts = BTreeSet::new();
    for sentence in test_sentences(corpora, "commandtalk", 1)? {
        let words = Vec::from_iter(sentence.split(' '));
        starts.extend((0..=words.len()).map(|count| words[..count].join(" ")));
    }
    write_lines("starts.txt", &starts)?;
    let [next] = race([&[LCFST, "next", "m.lcf", "starts.txt", "--json"]])?;
    println!(
        "next, {} starts of CommandTalk: {next}, {:.3} ms each",
        starts.len(),
        1000.0 * next.seconds / starts.len() as f64
    );
    Ok(())
}

//! Home Assistant's sentence templates beside hassil. `python3` must have the packages of `.ci/requirements.txt`.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use fastrand::Rng;
use lcfst::pipeline::Source;
use serde_json::Value;

use crate::intents::disagreements;
use crate::meaning::device_names;
use crate::timing::{LCFST, Result, race, stdout, write_lines};

const DOMAINS: [&str; 8] = ["light", "switch", "fan", "cover", "lock", "media_player", "climate", "sensor"];

/// The lines that are sampled from each language, and the share of their numbers that is in words.
const SAMPLED: usize = 1000;
const IN_WORDS: [&str; 2] = ["0", "0.5"];

/// Ours take milliseconds, so they are many.
const RUNS: usize = 21;

fn hassil(arguments: &[&str]) -> Command {
    let mut command = Command::new("python3");
    command.args(["-X", "utf8", concat!(env!("CARGO_MANIFEST_DIR"), "/tests/hassil_peer.py")]).args(arguments);
    command
}

pub fn run(large_grammars: &Path) -> Result<()> {
    let file = |name: &str| large_grammars.join("../../intents").join(name).to_string_lossy().into_owned();
    for (templates, cases) in [("en.yaml", "en.cases.jsonl"), ("de.json", "de.cases.jsonl")] {
        let text = |case| Ok(serde_json::from_str::<Value>(case)?["text"].as_str().ok_or("no text")?.to_owned());
        write_lines("lines.txt", fs::read_to_string(file(cases))?.lines().map(text).collect::<Result<Vec<_>>>()?)?;
        stdout(Command::new(LCFST).args(["compile", "-q", &file(templates), "-o", "t.lcf"]))?;
        let peer: f64 = stdout(hassil(&["time", &file(templates)]).stdin(File::open("lines.txt")?))?.trim().parse()?;
        let apply = ["apply", "t.lcf", "lines.txt", "--intent", "--json", "--context=area=Context Area", "--threads=1"];
        let time = |_| {
            let began = Instant::now();
            stdout(Command::new(LCFST).args(apply).stdout(Stdio::null())).map(|_| began.elapsed())
        };
        let mut times = (0..RUNS).map(time).collect::<Result<Vec<_>>>()?;
        let own = times.select_nth_unstable(RUNS / 2).1.as_secs_f64();
        println!("{templates}: hassil {peer:.2} s, lcfst {:.1} ms, {:.0} times as fast", own * 1e3, peer / own);
    }
    let (english, mut random) = (file("en.yaml"), Rng::with_seed(1));
    for count in [2000, 20_000] {
        let names = device_names(count, &mut random).into_iter().zip(DOMAINS.iter().cycle());
        write_lines("names.txt", names.map(|(name, domain)| format!("{name}\tdomain={domain}")))?;
        let compile = |out| [LCFST, "compile", "-q", &english, "--slot=name=names.txt", "-o", out];
        let [lcf, fst] = race([&compile("t.lcf"), &compile("t.fst")])?;
        println!("English with {count} names: .lcf {lcf}; .fst {fst}");
    }
    Ok(())
}

/// How often each language of the package gets hassil's answer.
pub fn agreement() -> Result<()> {
    for file in stdout(&mut hassil(&["languages"]))?.lines() {
        stdout(&mut hassil(&["fill", file, "t.json"]))?;
        let source = Source::open("t.json")?;
        print!("{:8}", Path::new(file).file_stem().unwrap_or_default().to_string_lossy());
        for share in IN_WORDS {
            let cases = stdout(&mut hassil(&["sample", "t.json", "2", &SAMPLED.to_string(), share]))?;
            let agreed = SAMPLED - disagreements(&source, &cases).len();
            print!("  {:5.1}% with {share} in words", 100.0 * agreed as f64 / SAMPLED as f64);
        }
        println!();
    }
    Ok(())
}

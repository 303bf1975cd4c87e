//! Corpora and tools from outside the repository.
//!
//! A test that lacks one says so and is skipped. If `LCFST_REQUIRE_ALL` is set, it fails instead.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::sync::{LazyLock, Mutex};

fn skip<T>(missing: &str) -> Option<T> {
    assert!(std::env::var_os("LCFST_REQUIRE_ALL").is_none(), "{missing} is missing");
    static SAID: Mutex<Vec<String>> = Mutex::new(Vec::new());
    let message = format!("skipped {}: it needs {missing}\n", std::thread::current().name().unwrap_or("a test"));
    let mut said = SAID.lock().unwrap();
    if !said.contains(&message) {
        // The harness would hide what `eprintln!` prints.
        std::io::stderr().write_all(message.as_bytes()).unwrap();
        said.push(message);
    }
    None
}

/// The path of a file or folder under `LCFST_CORPORA`.
pub fn corpus(name: &str) -> Option<String> {
    let Some(folder) = std::env::var_os("LCFST_CORPORA") else { return skip("LCFST_CORPORA") };
    let path = std::path::absolute(PathBuf::from(folder).join(name)).unwrap();
    assert!(path.exists(), "LCFST_CORPORA is set, but {} is missing", path.display());
    Some(path.to_str().unwrap().to_owned())
}

/// The sentences of one of NLTK's test suites, each with its published number of trees.
pub fn test_sentences(name: &str) -> Option<Vec<(u64, String)>> {
    let bytes = std::fs::read(corpus(name)?).unwrap();
    let text = String::from_utf8_lossy(&bytes);
    let entries = text.lines().filter_map(|line| line.split_once(':'));
    Some(entries.filter_map(|(trees, words)| Some((trees.trim().parse().ok()?, words.trim().to_owned()))).collect())
}

/// Runs a command to its end with this on its standard input.
pub fn feed(command: &mut Command, input: &[u8]) -> std::io::Result<Output> {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    let mut stdin = child.stdin.take().unwrap();
    std::thread::scope(|scope| {
        // The command may rightly stop before it has read everything.
        scope.spawn(move || _ = stdin.write_all(input));
        child.wait_with_output()
    })
}

/// What a tool prints. It must succeed if it is installed.
pub fn tool(program: &str, args: &[&str], input: &[u8]) -> Option<Vec<u8>> {
    let Ok(output) = feed(Command::new(program).args(args), input) else { return skip(program) };
    assert!(output.status.success(), "{program} {args:?}: {}", String::from_utf8_lossy(&output.stderr));
    Some(output.stdout)
}

/// Whether a program is installed.
pub fn has_program(program: &str) -> bool {
    feed(Command::new(program).arg("--help"), b"").ok().or_else(|| skip(program)).is_some()
}

/// Whether Python has NLTK.
pub fn has_nltk() -> bool {
    static INSTALLED: LazyLock<bool> = LazyLock::new(|| python_has("nltk"));
    *INSTALLED || skip::<()>("python3 with nltk").is_some()
}

/// What `tests/nltk_peer.py` prints.
pub fn nltk(args: &[&str], input: &str) -> Option<String> {
    has_nltk().then(|| python("nltk_peer.py", args, input))?
}

/// What `tests/hassil_peer.py` prints.
pub fn hassil(args: &[&str], input: &str) -> Option<String> {
    static INSTALLED: LazyLock<bool> = LazyLock::new(|| python_has("hassil, home_assistant_intents"));
    if *INSTALLED {
        python("hassil_peer.py", args, input)
    } else {
        skip("python3 with hassil and home-assistant-intents")
    }
}

/// What `tests/kaldi_peer.py` prints.
pub fn kaldi(args: &[&str]) -> Option<String> {
    if python_has("kaldi_decoder, kaldifst, numpy") {
        python("kaldi_peer.py", args, "")
    } else {
        skip("python3 with kaldi-decoder, kaldifst and numpy")
    }
}

/// What Kaldi's `arpa2fst` logs. PyPI has that program as `kaldilm`.
pub fn arpa2fst(args: &[&str]) -> Option<String> {
    if !python_has("kaldilm") {
        return skip("python3 with kaldilm");
    }
    let output = feed(Command::new("python3").args(["-X", "utf8", "-m", "kaldilm"]).args(args), b"").unwrap();
    let log = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "arpa2fst {args:?}: {log}");
    Some(log)
}

/// Whether the Python package is here, as it is not in the published crate, and Python can build and test it.
pub fn can_test_python_package(manifest: &Path) -> bool {
    let has_tools = || python_has("maturin, pip, pytest, sys; assert sys.version_info >= (3, 11)");
    let missing = match manifest.exists() {
        true => (!has_tools()).then_some("python3, 3.11 or later, with pip, maturin and pytest"),
        false => Some("the folder python/"),
    };
    missing.is_none_or(|missing| skip::<()>(missing).is_some())
}

fn python_has(modules: &str) -> bool {
    feed(Command::new("python3").args(["-c", &format!("import {modules}")]), b"").is_ok_and(|it| it.status.success())
}

fn python(script: &str, args: &[&str], input: &str) -> Option<String> {
    let script = format!("{}/tests/{script}", env!("CARGO_MANIFEST_DIR"));
    Some(String::from_utf8(tool("python3", &[&["-X", "utf8", &script], args].concat(), input.as_bytes())?).unwrap())
}

/// The path of a file or folder that Debian's PocketSphinx packages install.
pub fn pocketsphinx(name: &str) -> Option<String> {
    let path = format!("/usr/share/pocketsphinx/{name}");
    let is_installed = feed(&mut Command::new("pocketsphinx_continuous"), b"").is_ok() && PathBuf::from(&path).exists();
    if is_installed { Some(path) } else { skip("PocketSphinx with its English model and test data") }
}

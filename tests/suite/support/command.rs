//! Running the command in a folder of its own.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;

use super::{openfst, outside};

/// The path of a file in the repository.
pub fn project(name: &str) -> String {
    format!("{}/{name}", env!("CARGO_MANIFEST_DIR"))
}

pub struct Folder(tempfile::TempDir);

#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A folder whose `g.cfg` is this.
    pub fn with_grammar(text: impl AsRef<[u8]>) -> Self {
        let folder = Self::new();
        folder.write("g.cfg", text);
        folder
    }

    /// A folder whose `g.jsgf` has these statements, from its third line on.
    pub fn with_jsgf(statements: &str) -> Self {
        let folder = Self::new();
        folder.write("g.jsgf", format!("#JSGF V1.0;\ngrammar g;\n{statements}"));
        folder
    }

    /// A folder whose `g.cfg` is a copy of this file.
    pub fn with_copy(path: &str) -> Self {
        Self::with_grammar(fs::read(path).unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn files(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.0).unwrap();
        let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// `lcfst` with these arguments, which have spaces between them.
    pub fn command(&self, args: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lcfst"));
        command.args(args.split_whitespace()).current_dir(&self.0);
        command
    }

    /// Makes a shell run here, with `lcfst` on its path.
    #[cfg(unix)]
    pub fn with_lcfst<'c>(&self, shell: &'c mut Command) -> &'c mut Command {
        let programs = std::path::Path::new(env!("CARGO_BIN_EXE_lcfst")).parent().unwrap();
        shell.env("PATH", format!("{}:{}", programs.display(), std::env::var("PATH").unwrap())).current_dir(&self.0)
    }

    pub fn run(&self, args: &str) -> Run {
        self.feed(args, "")
    }

    /// Runs the command on this input. OpenFst verifies any `.fst` that it writes.
    pub fn feed(&self, args: &str, input: impl AsRef<[u8]>) -> Run {
        let output = outside::feed(&mut self.command(args), input.as_ref()).unwrap();
        let stderr = String::from_utf8(output.stderr).unwrap();
        let status = output.status.code().filter(|status| (0..=3).contains(status));
        let status = status.unwrap_or_else(|| panic!("lcfst {args} crashed: {stderr}"));
        if let Some(name) = args.split_whitespace().skip_while(|&arg| arg != "-o").nth(1)
            && status == 0
            && !self.path(name).is_dir()
        {
            let written = if name == "-" { &output.stdout } else { &self.read(name) };
            if lcfst::formats::openfst::is_fst(written) {
                openfst::info(written);
            }
        }
        Run { status, stdout: output.stdout, stderr }
    }

    /// The tags of a sentence that must be accepted.
    #[track_caller]
    pub fn tags(&self, args: &str, sentence: &str) -> Vec<String> {
        let answer = self.feed(&format!("apply {args} --json --tags"), format!("{sentence}\n")).json().remove(0);
        serde_json::from_value(answer["tags"].clone()).unwrap_or_else(|_| panic!("{args}: {answer}"))
    }

    /// Checks the probability of each sentence. That of a rejected one is zero.
    #[track_caller]
    pub fn weighs(&self, args: &str, expected: &[(&str, f64)]) {
        let input: String = expected.iter().map(|(sentence, _)| format!("{sentence}\n")).collect();
        let answers = self.feed(&format!("apply {args} --json"), input).json();
        assert_eq!(answers.len(), expected.len());
        for (answer, (_, expected)) in answers.iter().zip(expected) {
            let weight = answer["cost"].as_f64().map_or(0.0, |cost| (-cost).exp());
            assert!((weight - expected).abs() <= 2e-6 * expected, "{args}: {answer} weighs {weight}, not {expected}");
        }
    }

    /// Which of the sentences `apply` accepts, given these arguments.
    pub fn verdicts(&self, args: &str, sentences: impl IntoIterator<Item: AsRef<str>>) -> Vec<bool> {
        let input: String = sentences.into_iter().map(|sentence| format!("{}\n", sentence.as_ref())).collect();
        let output = self.feed(&format!("apply {args}"), &input).done();
        assert_eq!(output.lines().count(), input.lines().count());
        let verdict = |(answer, sentence): (&str, &str)| match answer.split_once('\t') {
            Some((word @ ("accept" | "reject"), echo)) if echo == sentence => word == "accept",
            _ => panic!("{answer:?} is no answer to {sentence:?}"),
        };
        output.lines().zip(input.lines()).map(verdict).collect()
    }
}

impl Run {
    /// The output of a run that must have succeeded.
    #[track_caller]
    pub fn done(self) -> String {
        assert_eq!(self.status, 0, "{}", self.stderr);
        String::from_utf8(self.stdout).unwrap()
    }

    #[track_caller]
    pub fn json(self) -> Vec<Value> {
        self.done().lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// Checks the status, and that standard error has this text.
    #[track_caller]
    pub fn says(self, status: i32, text: &str) -> Self {
        assert!(self.status == status && self.stderr.contains(text), "status {}: {}", self.status, self.stderr);
        self
    }
}

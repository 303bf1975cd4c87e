//! Builds the Python package's wheel, installs it in a folder of its own, and runs its tests.

use std::io::Write;
use std::path::Path;
use std::process::Command;

use crate::support::command::{Folder, project};
use crate::support::outside::can_test_python_package;

/// What `python3 -m` prints with these arguments. It must succeed.
fn run_module(folder: &Folder, arguments: &[&str]) -> String {
    let mut python = Command::new("python3");
    python.arg("-m").args(arguments).current_dir(folder.path("")).env("PYTHONPATH", folder.path("site"));
    let output = python.env("LCFST_COMMAND", env!("CARGO_BIN_EXE_lcfst")).output().unwrap();
    let [printed, errors] = [output.stdout, output.stderr].map(|it| String::from_utf8_lossy(&it).into_owned());
    assert!(output.status.success(), "{arguments:?}:\n{printed}\n{errors}");
    printed
}

#[test]
fn the_wheel_passes_its_tests() {
    let manifest = project("python/Cargo.toml");
    if !can_test_python_package(Path::new(&manifest)) {
        return;
    }
    let folder = Folder::new();
    run_module(
        &folder,
        &["maturin", "build", "--locked", "--profile=dev", "--manifest-path", &manifest, "--out=wheels"],
    );
    run_module(&folder, &["pip", "install", "--no-index", "--find-links=wheels", "--target=site", "lcfst"]);
    let report = run_module(&folder, &["pytest", "-q", "-rsfE", "-p", "no:cacheprovider", &project("python/tests")]);
    for line in report.lines().filter_map(|line| line.strip_prefix("SKIPPED ")) {
        // The harness would hide what `eprintln!` prints.
        writeln!(std::io::stderr(), "skipped in Python: {line}").unwrap();
    }
}

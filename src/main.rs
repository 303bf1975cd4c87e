//! The `lcfst` command, whose code is in `cli/`.

fn main() -> std::process::ExitCode {
    lcfst::cli::run(std::env::args_os()).into()
}

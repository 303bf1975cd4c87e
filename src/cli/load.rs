//! Opening the grammar or machine that a command names.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use lcfst::approx::{Bound, Machine, Options, StdFst};
use lcfst::formats::{lcf, nltk, openfst};
use lcfst::grammar::Grammar;
use lcfst::{Error, Limit, Limits};

use crate::advice;
use crate::args::{Common, InputFormat};
use crate::console::Console;
use crate::failure::{Context, Failure, Outcome};

const WARNINGS_SHOWN: usize = 5;

pub enum Input {
    Grammar(Grammar),
    Lcf(Box<Machine>),
    Fst(StdFst),
}

pub fn input(path: &Path, common: &Common, console: &Console) -> Outcome<Input> {
    let name = path.display();
    console.stage(&format!("reading {name}"));
    let bytes = read_whole(path, &common.limits.limits())?;
    let format = common.reading.from.map_or_else(|| detect(path, &bytes), Ok)?;
    let too_late = |what| Err(Failure::Bad(format!("{name} is compiled already; {what} needs its grammar")));
    match format {
        InputFormat::Nltk => {}
        _ if common.asks_to_compile() => return too_late("a bound"),
        _ if common.reading.start.is_some() => return too_late("--start"),
        InputFormat::Lcf if common.reading.semiring.is_some() => return too_late("--semiring"),
        InputFormat::Lcf | InputFormat::Fst => {}
    }
    Ok(match format {
        InputFormat::Lcf => Input::Lcf(Box::new(lcf::read(&bytes).at(name)?)),
        InputFormat::Fst => Input::Fst(openfst::read(&bytes).at(name)?),
        InputFormat::Nltk => Input::Grammar(grammar(&bytes, &name.to_string(), common, console)?),
    })
}

/// A machine from a file, or compiled on the spot with `default` if no bound was given.
pub fn machine(path: &Path, common: &Common, default: Bound, console: &Console) -> Outcome<Machine> {
    let options = common.options(default)?;
    input(path, common, console)?.into_machine(path, &options, console)
}

impl Input {
    pub fn into_machine(self, path: &Path, options: &Options, console: &Console) -> Outcome<Machine> {
        match self {
            Self::Lcf(machine) => Ok(*machine),
            Self::Fst(fst) => Machine::from_fst(&fst, options.semiring, &options.limits).at(path.display()),
            Self::Grammar(grammar) => {
                console.stage("compiling");
                let machine = Machine::compile(&grammar, options)
                    .map_err(|error| advice::not_compiled(path.display(), &grammar, options, error))?;
                advice::announce(console, machine.fidelity(), machine.bound());
                advice::explain_losses(console, &grammar, options, machine.bound(), machine.is_empty());
                Ok(machine)
            }
        }
    }
}

fn read_whole(path: &Path, limits: &Limits) -> Outcome<Vec<u8>> {
    let most = limits.max_file_bytes as u64;
    let too_large = || {
        let (name, limit) = (path.display(), Limit::FileBytes);
        Failure::Limit(format!("{name}: more than {most} {limit}; {} raises the limit", limit.flag()))
    };
    let mut bytes = Vec::new();
    let source: Box<dyn Read> = if path == Path::new("-") {
        Box::new(std::io::stdin())
    } else {
        let file = File::open(path).at(path.display())?;
        let size = file.metadata().ok().filter(|it| it.is_file()).map_or(0, |it| it.len());
        bytes.reserve(Some(size as usize).filter(|_| size <= most).ok_or_else(too_large)?);
        Box::new(file)
    };
    source.take(most.saturating_add(1)).read_to_end(&mut bytes).at(path.display())?;
    if bytes.len() as u64 > most { Err(too_large()) } else { Ok(bytes) }
}

fn detect(path: &Path, bytes: &[u8]) -> Outcome<InputFormat> {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    Ok(match extension.as_str() {
        _ if lcf::is_lcf(bytes) => InputFormat::Lcf,
        _ if openfst::is_fst(bytes) => InputFormat::Fst,
        "lcf" => InputFormat::Lcf,
        "fst" => InputFormat::Fst,
        "att" | "dot" => {
            return Err(Failure::Bad(format!("{}: lcfst writes .{extension} files but reads none", path.display())));
        }
        _ => InputFormat::Nltk,
    })
}

fn grammar(bytes: &[u8], name: &str, common: &Common, console: &Console) -> Outcome<Grammar> {
    let mut file = nltk::read(bytes, name).at(name)?;
    if common.reading.strict && !file.warnings.is_empty() {
        return Err(Failure::at(name, Error::Syntax(file.warnings)));
    }
    file.warnings.iter().take(WARNINGS_SHOWN).for_each(|warning| console.warn(warning));
    if file.warnings.len() > WARNINGS_SHOWN {
        console.warn(format!("{name}: and {} more, which --strict shows", file.warnings.len() - WARNINGS_SHOWN));
    }
    if let Some(start) = &common.reading.start {
        let missing = || Failure::Bad(format!("{name}: --start names {start}, which the grammar does not have"));
        file.grammar.set_start(file.grammar.find_nonterminal(start).ok_or_else(missing)?);
    }
    file.check_not_empty().at(name)?;
    Ok(file.grammar)
}

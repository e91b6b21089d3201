//! The command line. Every option of the library is a flag of the same name.

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::process;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::error::{ContextKind, ErrorKind};
use clap::{Arg, ArgMatches, Args, Command, FromArgMatches};
use corelax::{Format, Input, InputFormat, Options};

use super::question::Questions;
use super::thresholds::Thresholds;

const EXAMPLES: &str = "\
Examples:
  corelax plan.opb                       solve to the optimum
  corelax --time-limit 60 plan.wcnf.xz   the best model within a minute
  corelax --verbose plan.mps             show what the search does
  corelax --json --format cnf < clauses  JSON, from standard input
  corelax --enumerate 5 plan.wbo         the five best models
  corelax --explain plan.lp              which constraints are in conflict
  corelax --proof plan.pbp plan.opb      a proof for: veripb plan.opb plan.pbp
  corelax convert plan.lp plan.wcnf      write another format
  corelax check plan.opb answer.txt      check any solver's 'v' lines

Exit codes: 30 optimum, 20 unsatisfiable, 10 satisfiable, 0 unknown or unsupported, 1 error. \
The first three all mean success.";

pub enum Task {
    Run(Box<Run>),
    Convert(Convert),
    Check(Check),
}

#[derive(Args)]
#[command(next_help_heading = "Reading")]
pub struct Reading {
    /// The input's format, where neither its content nor its name tells it
    #[arg(long, value_name = "FORMAT", value_parser = input_format(), ignore_case = true)]
    format: Option<InputFormat>,
    /// Read CNF as MaxSAT, with every clause soft
    #[arg(long)]
    maxsat: bool,
    /// Read a file that has fewer constraints than its header promises
    #[arg(long)]
    ignore_counts: bool,
}

impl Reading {
    pub fn open(&self, file: &Path) -> corelax::Result<Input<'static>> {
        let input = self.format.into_iter().fold(super::open(file)?, Input::with_format);
        let input = if self.maxsat { input.cnf_as_maxsat() } else { input };
        Ok(if self.ignore_counts { input.ignore_counts() } else { input })
    }
}

#[derive(Args)]
pub struct Run {
    /// A problem or a trace, plain or compressed with gzip, xz or bzip2; - is standard input
    #[arg(default_value = "-")]
    pub file: PathBuf,
    /// Print the search log as 'c' lines
    #[arg(long, short)]
    pub verbose: bool,
    /// Print only the answer: no progress and no 'c' lines
    #[arg(long, short, conflicts_with = "verbose")]
    pub quiet: bool,
    /// Print one JSON object in place of the competition's lines
    #[arg(long)]
    pub json: bool,
    /// Print the counters of the solver and of each strategy
    #[arg(long)]
    pub stats: bool,
    /// Set a solver option by name, as the libraries do
    #[arg(long = "option", value_name = "NAME=VALUE", value_parser = setting)]
    pub settings: Vec<(String, String)>,
    #[command(flatten)]
    pub questions: Questions,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Convert {
    /// The problem, in any format; - is standard input
    pub input: PathBuf,
    /// The file to write; - is standard output
    pub output: PathBuf,
    /// The format to write, if the output's extension does not tell it
    #[arg(long, value_name = "FORMAT", value_parser = format())]
    pub to: Option<Format>,
    /// How pseudo-Boolean constraints become clauses: auto, totalizer, bdd or adder
    #[arg(long, value_name = "VALUE", default_value = "auto")]
    pub encoding: String,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Check {
    /// The problem, in any format; - is standard input
    pub file: PathBuf,
    /// A solver's output, with its 'v' lines; - is standard input
    pub solution: PathBuf,
    #[command(flatten)]
    pub reading: Reading,
}

fn setting(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=').map(|(name, value)| (name.into(), value.into())).ok_or("expected NAME=VALUE")
}

fn format() -> impl TypedValueParser<Value = Format> {
    let names = PossibleValuesParser::new(["wcnf", "opb", "wbo", "cnf"]);
    names.try_map(|name| Format::from_path(format!(".{name}")).ok_or("not a format"))
}

fn input_format() -> impl TypedValueParser<Value = InputFormat> {
    let names = PossibleValuesParser::new(InputFormat::ALL.iter().map(|format| format.name()));
    names.try_map(|name| InputFormat::from_name(&name).ok_or("not a format"))
}

/// `solve` is what the program does when no command is named.
fn with_run_arguments(command: Command) -> Command {
    let flags = Options::ALL.iter().map(|option| {
        let default = Options::default().get(option.name).unwrap_or_default();
        let (value_name, help) = match option.name {
            "time-limit" => ("SECONDS", "The longest that the program may take, reading included."),
            _ => ("VALUE", option.help),
        };
        let is_cost = Thresholds::NAMES.contains(&option.name);
        let values = if is_cost { "a number in the file's units, or none".into() } else { option.values() };
        let flag = Arg::new(option.name).long(option.name).value_name(value_name).allow_negative_numbers(true);
        flag.help(format!("{help} Takes {values} [default: {default}]")).help_heading("Solver options")
    });
    Run::augment_args(command).args(flags).after_help(EXAMPLES)
}

fn command() -> Command {
    let solve = with_run_arguments(Command::new("solve"));
    let convert = Convert::augment_args(Command::new("convert"));
    let check = Check::augment_args(Command::new("check")).after_help("Exit codes: 0 valid, 2 invalid, 1 error");
    with_run_arguments(Command::new("corelax"))
        .version(env!("CARGO_PKG_VERSION"))
        .about("Solves SAT, MaxSAT, pseudo-Boolean and 0-1 programming problems, and replays traces")
        .subcommand(solve.about("Solve a problem or replay a trace, as without a command"))
        .subcommand(convert.about("Write a problem in another format, with the same optimum"))
        .subcommand(check.about("Check and price a solver's model, and name the first violated constraint"))
        .args_conflicts_with_subcommands(true)
        .args_override_self(true)
        .max_term_width(120)
}

/// Exits after a request for help, or a mistake.
pub fn parse(words: &[OsString]) -> Task {
    try_parse(words).unwrap_or_else(|error| {
        _ = error.print();
        process::exit(i32::from(error.use_stderr()))
    })
}

/// Clap takes any word after the file for a command, and then says that commands take no file.
fn reworded(error: clap::Error) -> clap::Error {
    match error.get(ContextKind::InvalidSubcommand).filter(|_| error.kind() == ErrorKind::ArgumentConflict) {
        Some(word) => {
            let rule = "the program takes one file, and a command (solve, convert, check) must be its first word";
            command().error(ErrorKind::UnknownArgument, format!("unexpected '{word}': {rule}"))
        }
        None => error,
    }
}

fn try_parse(words: &[OsString]) -> Result<Task, clap::Error> {
    let matches = command().try_get_matches_from(words).map_err(reworded)?;
    let (matches, bare_length) = match matches.subcommand() {
        Some(("convert", matches)) => return Convert::from_arg_matches(matches).map(Task::Convert),
        Some(("check", matches)) => return Check::from_arg_matches(matches).map(Task::Check),
        Some((_, matches)) => (matches, 2),
        None => (&matches, 1),
    };
    if words.len() == bare_length && io::stdin().is_terminal() {
        return Err(command().error(ErrorKind::MissingRequiredArgument, "name a file, or - for standard input"));
    }
    run(matches).map(|run| Task::Run(Box::new(run)))
}

fn run(matches: &ArgMatches) -> Result<Run, clap::Error> {
    let mut run = Run::from_arg_matches(matches)?;
    let flags = Options::ALL.iter().filter_map(|option| Some((option.name, matches.get_one::<String>(option.name)?)));
    run.settings.extend(flags.map(|(name, value)| (name.into(), value.clone())));
    Ok(run)
}

//! The command line. Every option of the library is a flag of the same name.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::process;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::error::ErrorKind;
use clap::{Arg, Args, Command, FromArgMatches};
use corelax::{Format, Options};

pub enum Task {
    Run(Run),
    Convert(Convert),
}

#[derive(Args)]
pub struct Run {
    /// WCNF, OPB, WBO, DIMACS CNF or a trace, plain or compressed with gzip, xz or bzip2; - is standard input
    #[arg(default_value = "-")]
    pub file: PathBuf,
    /// Read a 'p cnf' file as MaxSAT, with every clause soft
    #[arg(long)]
    pub maxsat: bool,
    /// Print one JSON object in place of the competition's lines
    #[arg(long)]
    pub json: bool,
    /// Print the solver's counters
    #[arg(long)]
    pub stats: bool,
    /// Set a solver option by name, as the libraries do
    #[arg(long = "option", value_name = "NAME=VALUE", value_parser = setting)]
    pub settings: Vec<(String, String)>,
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
    /// Read a 'p cnf' file as MaxSAT, with every clause soft
    #[arg(long)]
    pub maxsat: bool,
    /// How pseudo-Boolean constraints become clauses: auto, totalizer, bdd or adder
    #[arg(long, value_name = "VALUE", default_value = "auto")]
    pub encoding: String,
}

fn setting(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=').map(|(name, value)| (name.into(), value.into())).ok_or("expected NAME=VALUE")
}

fn format() -> impl TypedValueParser<Value = Format> {
    let names = PossibleValuesParser::new(["wcnf", "opb", "wbo", "cnf"]);
    names.try_map(|name| Format::from_path(format!(".{name}")).ok_or("not a format"))
}

fn command() -> Command {
    let flags = Options::ALL.iter().map(|option| {
        let default = Options::default().get(option.name).unwrap_or_default();
        let (value_name, help) = match option.name {
            "time-limit" => ("SECONDS", "The longest that the program may take, reading included."),
            _ => ("VALUE", option.help),
        };
        let help = format!("{help} Takes {} [default: {default}]", option.values());
        Arg::new(option.name).long(option.name).value_name(value_name).help(help).help_heading("Solver options")
    });
    let convert = Convert::augment_args(Command::new("convert"));
    Run::augment_args(Command::new("corelax"))
        .version(env!("CARGO_PKG_VERSION"))
        .about("Solves MaxSAT, pseudo-Boolean and WBO problems, and replays traces")
        .after_help("Exit codes: 30 optimum, 20 unsatisfiable, 10 satisfiable, 0 unknown or unsupported, 1 error")
        .args(flags)
        .subcommand(convert.about("Write a problem in another format, with the same optimum"))
        .args_conflicts_with_subcommands(true)
        .args_override_self(true)
        .disable_help_subcommand(true)
}

/// Exits after a request for help, or a mistake.
pub fn parse() -> Task {
    try_parse().unwrap_or_else(|error| {
        _ = error.print();
        process::exit(i32::from(error.use_stderr()))
    })
}

fn try_parse() -> Result<Task, clap::Error> {
    let matches = command().try_get_matches()?;
    if let Some(matches) = matches.subcommand_matches("convert") {
        return Convert::from_arg_matches(matches).map(Task::Convert);
    }
    if std::env::args_os().len() == 1 && io::stdin().is_terminal() {
        return Err(command().error(ErrorKind::MissingRequiredArgument, "name a file, or - for standard input"));
    }
    let mut run = Run::from_arg_matches(&matches)?;
    let flags = Options::ALL.iter().filter_map(|option| Some((option.name, matches.get_one::<String>(option.name)?)));
    run.settings.extend(flags.map(|(name, value)| (name.into(), value.clone())));
    Ok(Task::Run(run))
}

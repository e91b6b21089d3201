//! Reads a file, and hands it to whatever answers the question on the command line.

use std::time::Instant;

use corelax::{Content, Error, Solver, Units};

use super::arguments::Run;
use super::output::{self, Failure, Output};
use super::question::Question;
use super::session::Session;
use super::stop::Stop;
use super::thresholds::Thresholds;
use super::{checkpoint, enumerate, explain, goals, proof, replay, solve};

/// Returns the exit code.
pub fn run(solver: &mut Solver, arguments: &Run, start: Instant) -> Result<i32, Failure> {
    let (question, mut options, mut thresholds) =
        (arguments.questions.chosen(), solver.options().clone(), Thresholds::default());
    arguments.settings.iter().try_for_each(|(name, value)| thresholds.set(&mut options, name, value))?;
    let may_end_early = matches!(question, Question::Optimum | Question::Resumable(_) | Question::Certified { .. });
    if !may_end_early && (thresholds.are_set() || options.relative_gap.is_some()) {
        return Err(Failure::Message("a target or a gap ends a plain solve, but none of the questions".into()));
    }
    // The program's limit counts from its start, and covers reading and every solve of a trace.
    let deadline = options.time_limit.take().and_then(|limit| start.checked_add(limit));
    solver.set_options(options)?;
    let Run { json, stats, verbose, quiet, .. } = *arguments;
    let output = Output { json, statistics: stats, verbose, quiet, start };
    let stop = Stop::watch(deadline, output)?;

    let mut copy = None;
    let loaded = match read(arguments, question) {
        Ok(Content::Instance(instance)) => {
            copy = (question == Question::Explain).then(|| instance.clone());
            solver.load_instance(instance)
        }
        Ok(Content::Trace(trace)) if question == Question::Optimum => {
            stop.end_reading();
            thresholds.apply(solver, Units::default())?;
            return replay::run(solver, &trace, &stop, output);
        }
        Ok(_) => {
            stop.end_reading();
            let file = arguments.file.display();
            return Err(Failure::Message(format!(
                "{file}: a trace makes its own calls, and takes no question, checkpoint or proof"
            )));
        }
        Err(error) => Err(error),
    };
    let is_resumed = match question {
        Question::Resumable(path) if loaded.is_ok() => checkpoint::resume(solver, path),
        _ => Ok(false),
    };
    stop.end_reading();
    let loaded = match loaded {
        Err(Error::Unsupported(reason)) => return output.unsupported(&reason),
        loaded => loaded?,
    };
    loaded.warnings().iter().for_each(output::warn);
    loaded.notes().iter().try_for_each(|note| output.comment(note))?;
    if is_resumed? {
        output.comment("resumed from the checkpoint")?;
    }
    thresholds.apply(solver, loaded.units())?;

    let session = &mut Session { solver, loaded, stop: &stop, output };
    match (question, copy) {
        (_, Some(instance)) => explain::run(session, instance),
        (Question::Lexicographic, _) => goals::lexicographic(session),
        (Question::Pareto, _) => goals::pareto_front(session),
        (Question::Enumerate { most, only_optimal }, _) => enumerate::run(session, most, only_optimal),
        (Question::Resumable(path), _) => checkpoint::run(session, path),
        (Question::Certified { proof, problem }, _) => proof::run(session, &arguments.file, proof, problem),
        _ if session.loaded.solve_count() > 0 => solve::run_steps(session),
        _ => solve::run(session),
    }
}

fn read(arguments: &Run, question: Question) -> corelax::Result<Content> {
    let input = arguments.reading.open(&arguments.file)?;
    match question {
        Question::Optimum => input.stepwise(),
        Question::Lexicographic | Question::Pareto => input.several_objectives(),
        Question::Explain => input.keep_statements(),
        Question::Enumerate { .. } | Question::Resumable(_) | Question::Certified { .. } => input,
    }
    .read()
}

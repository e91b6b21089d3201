//! The search log: the problem's size, a row for each better model or bound, and a table of the work by strategy.

use std::time::Instant;

use super::{Observer, Status};
use crate::model::{Cost, Formula, Problem};
use crate::options::{Options, Tuning};
use crate::statistics::Statistics;
use crate::tuning::ParameterInfo;

pub(super) struct Log {
    start: Instant,
    has_rows: bool,
}

impl Log {
    /// `None` if the observer wants none.
    pub fn open(observer: &mut dyn Observer, problem: &Problem, options: &Options) -> Option<Self> {
        observer.wants_log().then_some(())?;
        let counts = problem.counts();
        observer.on_log(&format!(
            "problem: {} variables, {} hard clauses, {} other hard constraints, {} soft constraints, {} objective terms",
            problem.max_variable(),
            counts.clauses,
            counts.constraints,
            counts.softs,
            problem.literal_costs().len() + problem.product_costs().len(),
        ));
        let defaults = Options::default();
        let changed = Options::ALL.iter().filter_map(|option| {
            let value = options.get(option.name).ok()?;
            (defaults.get(option.name).ok()? != value).then(|| format!("{}={value}", option.name))
        });
        let changed: Vec<String> = changed.collect();
        if !changed.is_empty() {
            observer.on_log(&format!("options: {}", changed.join(" ")));
        }
        Some(Self { start: Instant::now(), has_rows: false })
    }

    /// Lists the parameters that do not have their defaults.
    pub fn parameters<'a>(
        &self,
        observer: &mut dyn Observer,
        tuning: Tuning,
        tables: impl Iterator<Item = (&'a str, &'a [ParameterInfo])>,
    ) {
        for (owner, table) in tables.filter(|_| tuning == Tuning::Tiny) {
            for (info, tiny) in table.iter().filter_map(|info| Some((info, info.tiny?))) {
                observer.on_log(&format!("parameter: {owner}.{} = {tiny}, not {}", info.name, info.default));
            }
        }
    }

    pub fn formula(&self, observer: &mut dyn Observer, formula: &Formula) {
        self.note(observer, &format!("formula: {formula}"));
    }

    pub fn note(&self, observer: &mut dyn Observer, text: &str) {
        observer.on_log(&format!("{text} ({:.3} s)", self.start.elapsed().as_secs_f64()));
    }

    /// `event` says which of the two has improved.
    pub fn row(&mut self, observer: &mut dyn Observer, event: &str, cost: Option<Cost>, lower: Cost, strategy: &str) {
        if !std::mem::replace(&mut self.has_rows, true) {
            observer
                .on_log(&format!("{:>9}  {:5}  {:>14}  {:>14}  strategy", "seconds", "found", "cost", "lower bound"));
        }
        let (seconds, cost) = (self.start.elapsed().as_secs_f64(), cost.map_or("-".into(), |cost| cost.to_string()));
        observer.on_log(&format!("{seconds:9.3}  {event:5}  {cost:>14}  {lower:>14}  {strategy}"));
    }

    /// `work` counts this solve alone.
    pub fn close(self, observer: &mut dyn Observer, status: Status, work: &Statistics) {
        if !work.strategies.is_empty() {
            observer.on_log(&format!(
                "{:18} {:>13} {:>6} {:>7} {:>7} {:>7}",
                "strategy", "ticks", "share", "turns", "models", "bounds"
            ));
        }
        for own in &work.strategies {
            let share = 100.0 * own.ticks as f64 / work.ticks.max(1) as f64;
            observer.on_log(&format!(
                "{:18} {:13} {share:5.1}% {:7} {:7} {:7}",
                own.name, own.ticks, own.turns, own.models, own.bounds
            ));
        }
        let status = match status {
            Status::Optimal => "optimal",
            Status::Unsatisfiable => "unsatisfiable",
            Status::Feasible => "stopped with a model",
            Status::Unknown => "stopped without a model",
        };
        self.note(observer, &format!("result: {status}, after {} ticks and {} conflicts", work.ticks, work.conflicts));
    }
}

#[cfg(test)]
mod tests {
    use crate::meter::Meter;
    use crate::model::Assignment;
    use crate::search::Search;
    use crate::strategies::core_guided::oll;
    use crate::strategy::{Descriptor, Outlook, Strategy, Task};
    use crate::{Literal, Observer, Solver, Status};

    /// Tries the model in which every variable is true.
    struct AllTrue;

    impl Strategy for AllTrue {
        fn begin(&mut self, _: &Task, _: &mut Meter) {}

        fn run(&mut self, task: &Task, meter: &mut Meter) -> Outlook {
            let mut model = Assignment::new(task.formula.var_count());
            model.clone().lits().for_each(|lit| model.set(!lit));
            task.offer(&model, meter);
            Outlook::Exhausted
        }

        fn memory(&self) -> usize {
            0
        }
    }

    const TOY: Descriptor = Descriptor {
        proves: false,
        is_complete: false,
        ..Descriptor::new("all-true", |_| Some(1.0), |_| Box::new(AllTrue))
    };

    struct Lines(Vec<String>);

    impl Observer for Lines {
        fn wants_log(&self) -> bool {
            true
        }

        fn on_log(&mut self, line: &str) {
            self.0.push(line.split_whitespace().collect::<Vec<_>>().join(" "));
        }
    }

    #[test]
    fn a_strategy_from_outside_the_list_is_run_counted_and_logged() {
        let mut solver = Solver { search: Search::new(&[TOY, oll::STRATEGY]), ..Solver::default() };
        solver.set_option("disable", "components").unwrap();
        let (x, y) = (Literal::new(1).unwrap(), Literal::new(2).unwrap());
        solver.add_clause(&[x, y]);
        solver.set_literal_cost(x, 3).unwrap();
        solver.set_literal_cost(y, 4).unwrap();
        let mut lines = Lines(Vec::new());
        assert_eq!(solver.solve_with(&mut lines), Status::Optimal);

        let has = |wanted: &dyn Fn(&str) -> bool| assert!(lines.0.iter().any(|line| wanted(line)), "{:#?}", lines.0);
        has(&|line| line.starts_with("problem: 2 variables, 1 hard clauses"));
        has(&|line| line.ends_with("model 7 0 all-true"));
        has(&|line| line.contains(" bound ") && line.ends_with(" 3 oll"));
        has(&|line| line.starts_with("all-true ") && line.ends_with("% 1 1 0"));
        has(&|line| line.starts_with("result: optimal"));
        assert_eq!(solver.statistics().get("all-true.models"), Some(1));
    }
}

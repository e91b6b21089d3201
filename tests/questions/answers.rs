//! What each answer must be.

use std::collections::{BTreeMap, BTreeSet};

use corelax::{Conflict, Cost, Error, Literal, Ratio, Solution, Status, StopReason};

use crate::reference::{Aim, Rule, World};
use crate::session::Session;

impl Session {
    fn world_of(&self, solution: &Solution, models: &[World]) -> World {
        let world = self.generator.world(|x| solution.value(x));
        assert!(
            models.contains(&world)
                && solution.literals().all(|x| world.holds(x) && self.generator.variables.contains(&x.abs()))
        );
        world
    }

    pub fn check_solve(&mut self) {
        let (assumed, assumed_softs) = (self.assumed.clone(), self.assumed_softs.clone());
        let (models, mut patience) = (self.take_models(), self.patience());
        let mut options = self.solver.options().clone();
        let random = &mut self.generator.random;
        options.target = (random.u8(..6) == 0).then(|| random.i128(-3..9));
        options.absolute_gap = (random.u8(..9) == 0).then_some(3);
        options.relative_gap = Ratio::new(0.5).filter(|_| random.u8(..9) == 0);
        self.solver.set_options(options.clone()).unwrap();
        let status = self.solver.try_solve_with(&mut patience).unwrap();
        let optimum = models.iter().map(|world| self.state.cost(world)).min();
        let (solver, sign) = (&self.solver, self.state.objective.sign());
        if let (Ok(cost), Ok(lower)) = (solver.cost(), solver.lower_bound()) {
            let world = self.generator.world(|x| solver.value(x).unwrap());
            assert!(models.contains(&world) && cost == self.state.cost(&world) && Some(lower) <= optimum);
            assert_eq!(solver.objective_value().unwrap(), sign * cost);
            let violated = self.state.softs.iter().filter(|(_, soft)| soft.1 > 0 && !soft.0.holds(&world));
            assert_eq!(solver.violated().unwrap(), violated.map(|entry| *entry.0).collect::<Vec<_>>());
        }
        let gap = || solver.cost().unwrap() - solver.lower_bound().unwrap();
        match (status, solver.stop_reason()) {
            (Status::Optimal, None) => assert_eq!(solver.cost().ok(), optimum),
            (Status::Unsatisfiable, None) => {
                assert_eq!(optimum, None);
                self.check_explanation(&assumed, &assumed_softs);
                return;
            }
            (Status::Feasible, Some(StopReason::Target)) => {
                assert!(solver.cost().unwrap() <= sign * options.target.unwrap())
            }
            (Status::Feasible, Some(StopReason::Gap)) => assert!(
                options.absolute_gap >= Some(gap())
                    || (options.relative_gap.is_some() && 2 * gap() <= solver.cost().unwrap().abs())
            ),
            (Status::Feasible | Status::Unknown, Some(StopReason::Observer)) => assert!(patience.ran_out()),
            ending => panic!("{ending:?}"),
        }
        assert!(matches!(self.solver.explain(), Err(Error::NothingToExplain)));
    }

    fn rules_of(&self, conflict: &Conflict) -> Vec<Rule> {
        let literals = conflict.literals.iter().map(|&literal| Rule::Clause(vec![literal]));
        let softs = conflict.softs.iter().map(|id| self.state.softs[id].0.clone());
        literals.chain(softs).chain(conflict.hards.iter().map(|id| self.state.removables[id].0.clone())).collect()
    }

    fn check_explanation(&mut self, assumed: &[Literal], assumed_softs: &[corelax::SoftId]) {
        let is_background =
            |world: &World| self.is_within_limit(world) && self.state.hards.iter().all(|rule| rule.holds(world));
        let background: Vec<World> = self.generator.worlds().filter(is_background).collect();
        let mut failed = Conflict::default();
        failed.literals = self.solver.failed_assumptions().unwrap().into();
        (failed.softs, failed.hards) =
            (self.solver.failed_softs().unwrap().into(), self.solver.failed_hards().unwrap().into());
        check_conflict(&self.rules_of(&failed), &background, false);

        let mut patience = self.patience();
        let explanation = self.solver.explain_with(&mut patience).unwrap();
        let conflict = &explanation.conflict;
        assert!(explanation.is_minimal || patience.ran_out());
        assert!(
            conflict.literals.iter().all(|x| assumed.contains(x))
                && conflict.softs.iter().all(|id| assumed_softs.contains(id))
        );
        check_conflict(&self.rules_of(conflict), &background, explanation.is_minimal);
        assert_eq!(self.solver.status(), Some(Status::Unsatisfiable));
        // What a user does next, which keeps the sequence from staying unsatisfiable.
        if let Some(&id) = conflict.hards.first() {
            self.solver.remove(id).unwrap();
            self.state.removables.remove(&id);
        }
    }

    pub fn check_goals(&mut self, is_front: bool) {
        let count = self.generator.random.usize(1..=3);
        let aims: Vec<Aim> = (0..count).map(|_| self.generator.aim(self.state.softs.keys().copied())).collect();
        let goals: Vec<_> = aims.iter().map(Aim::goal).collect();
        let (models, mut patience) = (self.take_models(), self.patience());
        let ask = if is_front { corelax::Solver::pareto_front_with } else { corelax::Solver::lexicographic_with };
        let optima = ask(&mut self.solver, &goals, &mut patience).unwrap();

        let point = |world: &World| aims.iter().map(|aim| self.state.cost_of(aim, world)).collect::<Vec<Cost>>();
        let points: BTreeSet<Vec<Cost>> = models.iter().map(point).collect();
        let is_dominated =
            |own: &Vec<Cost>| points.iter().any(|other| other != own && other.iter().zip(own).all(|(a, b)| a <= b));
        let front = points.iter().filter(|own| !is_dominated(own)).cloned();
        let expected: Vec<_> = front.take(if is_front { usize::MAX } else { 1 }).collect();
        let mut found = Vec::new();
        for solution in &optima.solutions {
            let world = self.world_of(solution, &models);
            let values: Vec<Cost> = aims.iter().zip(point(&world)).map(|(aim, cost)| aim.sign() * cost).collect();
            assert_eq!((solution.goal_values(), solution.cost()), (&values[..], self.state.cost(&world)));
            found.push(point(&world));
        }
        match optima.status {
            Status::Optimal | Status::Unsatisfiable => assert_eq!((found, self.solver.stop_reason()), (expected, None)),
            _ => {
                assert_eq!(self.solver.stop_reason(), Some(StopReason::Observer));
                let mut rest = expected.iter();
                assert!(!is_front || found.iter().all(|point| rest.any(|other| other == point)));
            }
        }
        assert_eq!(optima.solutions.is_empty(), matches!(optima.status, Status::Unsatisfiable | Status::Unknown));
    }

    pub fn check_enumeration(&mut self) {
        let projection =
            if self.generator.random.bool() { self.generator.variables.clone() } else { self.generator.literals(0, 4) };
        let (models, state) = (self.take_models(), self.state.clone());
        let key = |world: &World| projection.iter().map(|&literal| world.holds(literal)).collect::<Vec<bool>>();
        let mut to_come = BTreeMap::new();
        for world in &models {
            let cheapest = to_come.entry(key(world)).or_insert(Cost::MAX);
            *cheapest = state.cost(world).min(*cheapest);
        }
        self.solver.start_enumeration(Some(&projection)).unwrap();
        for _ in 0..if self.generator.random.bool() { 500 } else { 6 } {
            let mut patience = self.patience();
            match self.solver.next_solution_with(&mut patience).unwrap() {
                Some(solution) => {
                    let (world, least) = (self.world_of(&solution, &models), to_come.values().min().copied());
                    assert_eq!(
                        (to_come.remove(&key(&world)), Some(solution.cost()), Some(state.cost(&world))),
                        (least, least, least)
                    );
                }
                None if self.solver.stop_reason().is_some() => assert!(patience.ran_out()),
                None => return assert_eq!(to_come, BTreeMap::new()),
            }
            // The enumeration is one of the problem as it was.
            if self.generator.random.u8(..30) == 0 {
                self.solver.push();
                self.solver.add_clause(&[]);
                assert_eq!(self.solver.solve(), Status::Unsatisfiable);
                self.solver.pop().unwrap();
            }
        }
        self.solver.end_enumeration();
        assert!(matches!(self.solver.next_solution(), Err(Error::NoEnumeration)));
    }

    pub fn check_cost_explanation(&mut self) {
        let (models, mut patience) = (self.take_unlimited_models(), self.patience());
        let explanation = self.solver.explain_cost_with(&mut patience).unwrap();
        let optimum = models.iter().map(|world| self.state.cost(world)).min();
        let conflicts: Vec<Vec<Rule>> = explanation.conflicts.iter().map(|conflict| self.rules_of(conflict)).collect();
        conflicts.iter().for_each(|rules| check_conflict(rules, &models, true));
        match explanation.status {
            Status::Optimal => assert_eq!(Some(explanation.bound), optimum),
            Status::Unsatisfiable => return assert_eq!(optimum, None),
            _ => assert!(patience.ran_out()),
        }
        // The conflicts alone imply the bound: the objective's variables are free, and so is each soft constraint.
        let objective = Aim { softs: Vec::new(), ..self.state.objective.clone() };
        let softs: Vec<_> = explanation
            .conflicts
            .iter()
            .flat_map(|conflict| &conflict.softs)
            .collect::<BTreeSet<_>>()
            .into_iter()
            .collect();
        for given_up in 0..1_u32 << softs.len().min(8) {
            let is_given_up = |id: &corelax::SoftId| {
                softs
                    .iter()
                    .position(|&other| other == id)
                    .is_some_and(|place| place >= 8 || given_up >> place & 1 == 1)
            };
            let paid: Cost = softs.iter().filter(|id| is_given_up(id)).map(|id| self.state.softs[id].1).sum();
            for world in self.generator.worlds() {
                let is_hit = |conflict: &Conflict| {
                    conflict.softs.iter().any(is_given_up) || conflict.literals.iter().any(|&x| !world.holds(x))
                };
                assert!(
                    !explanation.conflicts.iter().all(is_hit)
                        || paid + self.state.cost_of(&objective, &world) >= explanation.bound
                );
            }
        }
    }
}

fn check_conflict(rules: &[Rule], worlds: &[World], is_minimal: bool) {
    let holds_without = |left_out| {
        worlds
            .iter()
            .any(|world| rules.iter().enumerate().all(|(index, rule)| Some(index) == left_out || rule.holds(world)))
    };
    assert!(!holds_without(None), "{rules:?} have a model");
    assert!(!is_minimal || (0..rules.len()).all(|index| holds_without(Some(index))), "{rules:?} are not minimal");
}

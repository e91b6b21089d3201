//! One random sequence of calls, made on a solver and on the reference.

use corelax::{Content, Cost, Error, Format, HardId, Input, Literal, Observer, SoftId, Solver, Status, Trace};
use tempfile::NamedTempFile;

use crate::reference::{Generator, State, World};

/// Stops at some poll, or never.
pub struct Patience(pub Option<u32>);

impl Observer for Patience {
    fn should_stop(&mut self) -> bool {
        self.0 = self.0.map(|polls| polls.saturating_sub(1));
        self.0 == Some(0)
    }
}

impl Patience {
    pub fn ran_out(&self) -> bool {
        self.0 == Some(0)
    }
}

pub struct Session {
    seed: u64,
    pub generator: Generator,
    pub solver: Solver,
    pub state: State,
    scopes: Vec<State>,
    pub cost_limit: Option<Cost>,
    pub assumed: Vec<Literal>,
    pub assumed_softs: Vec<SoftId>,
    next_ids: (u64, u64),
    /// Whether the solver is still the one that records.
    is_original: bool,
}

impl Drop for Session {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("seed {}: {:?}, limit {:?}", self.seed, self.state, self.cost_limit);
        }
    }
}

impl Session {
    pub fn run(seed: u64, options: &[(&str, &str)]) {
        let (solver, state, scopes, cost_limit, assumed, assumed_softs, next_ids) = Default::default();
        let generator = Generator::new(seed);
        let mut this = Self {
            seed,
            generator,
            solver,
            state,
            scopes,
            cost_limit,
            assumed,
            assumed_softs,
            next_ids,
            is_original: true,
        };
        options.iter().for_each(|(name, value)| this.solver.set_option(name, value).unwrap());
        let trace = NamedTempFile::new().unwrap();
        let recording_start = this.generator.random.usize(..12);
        for step in 0..45 {
            if step == recording_start && this.scopes.is_empty() {
                this.solver.start_recording(&trace).unwrap();
            }
            this.act();
        }
        this.solver.stop_recording().unwrap();
        if trace.as_file().metadata().unwrap().len() > 0 {
            Solver::new().replay(&Trace::open(&trace).unwrap()).unwrap();
        }
    }

    fn act(&mut self) {
        let highest = self.solver.max_variable();
        match self.generator.random.u8(..40) {
            0..=24 => return self.edit(),
            25..=29 => self.check_solve(),
            30 | 31 => self.check_goals(false),
            32 | 33 => self.check_goals(true),
            34 | 35 => self.check_enumeration(),
            36 => self.check_cost_explanation(),
            37 => self.check_written(),
            _ => self.copy(),
        }
        assert_eq!((self.solver.max_variable(), self.solver.scope_depth()), (highest, self.scopes.len()));
    }

    pub fn edit(&mut self) {
        let Self { generator, solver, state, next_ids, .. } = self;
        let soft = SoftId::new(generator.random.u64(..=next_ids.0));
        let hard = HardId::new(generator.random.u64(..=next_ids.1));
        let (rule, weight) = (generator.rule(), Cost::from(generator.number().unsigned_abs()));
        let constraint = rule.constraint();
        match generator.random.u8(..28) {
            // Most hard constraints leave a model.
            0..=2
                if generator
                    .worlds()
                    .any(|world| rule.holds(&world) && state.hards.iter().all(|hard| hard.holds(&world)))
                    || generator.random.u8(..9) == 0 =>
            {
                solver.add(constraint);
                state.hards.push(rule);
            }
            0..=7 => {
                let id = solver.add_soft(constraint, weight).unwrap();
                assert_eq!(id.get(), std::mem::replace(&mut next_ids.0, id.get() + 1));
                state.softs.insert(id, (rule, weight));
            }
            8..=11 => {
                let name = generator.random.bool().then(|| format!("rule \"{}\" at 5%\n\u{e9}", next_ids.1));
                let id = solver.add_named(name.as_deref().unwrap_or(""), constraint).unwrap();
                assert_eq!(id.get(), std::mem::replace(&mut next_ids.1, id.get() + 1));
                state.removables.insert(id, (rule, name));
            }
            12..=16 => match state.removables.remove(&hard) {
                Some(_) => solver.remove(hard).unwrap(),
                None => assert!(matches!(solver.remove(hard), Err(Error::UnknownHard(_)))),
            },
            17 | 18 => {
                assert_eq!(solver.set_weight(soft, weight).is_ok(), state.softs.contains_key(&soft));
                state.softs.entry(soft).and_modify(|soft| soft.1 = weight);
            }
            19 => {
                let aim = generator.aim([].into_iter());
                if aim.maximizes { solver.maximize(aim.objective()) } else { solver.minimize(aim.objective()) }
                    .unwrap();
                state.objective = aim;
            }
            20 => {
                let (literal, cost) = (generator.literal(), generator.random.i64(-3..=3));
                solver.set_literal_cost(literal, cost.into()).unwrap();
                state.objective.terms.retain(|term| term.1 != literal);
                state.objective.terms.push((if state.objective.maximizes { -cost } else { cost }, literal));
            }
            21 => {
                solver.push();
                self.scopes.push(state.clone());
            }
            22 => {
                assert_eq!(solver.pop().is_ok(), !self.scopes.is_empty());
                self.scopes.pop().into_iter().for_each(|outer| *state = outer);
            }
            23 => {
                self.cost_limit = generator.random.bool().then(|| generator.random.i128(-2..12));
                solver.set_cost_limit(self.cost_limit);
            }
            24 => self.assumed_softs.extend(solver.assume_soft(soft).ok().map(|()| soft)),
            25 => solver.hint(generator.literal()),
            _ => {
                self.assumed.push(generator.literal());
                solver.assume(self.assumed[self.assumed.len() - 1]);
            }
        }
    }

    /// Goes on with a clone, or with a restored solver.
    fn copy(&mut self) {
        if self.is_original && self.generator.random.bool() {
            return;
        }
        let mut saved = Vec::new();
        self.solver.save_to(&mut saved).unwrap();
        let copy = if self.generator.random.bool() {
            self.solver.try_clone()
        } else {
            Solver::restore_from(&saved[..], "saved")
        };
        let copy = copy.unwrap();
        assert_eq!((copy.options(), copy.cost_limit()), (self.solver.options(), self.cost_limit));
        for (&id, (_, name)) in &self.state.removables {
            assert_eq!(copy.constraint_name(id).unwrap(), name.as_deref());
        }
        (self.solver, self.is_original) = (copy, false);
    }

    fn check_written(&mut self) {
        let mut text = Vec::new();
        let offset = match self.solver.write_to(&mut text, Format::Wbo) {
            Err(Error::Unsupported(_)) if self.solver.max_variable() > 100 => return,
            offset => offset.unwrap(),
        };
        let Content::Instance(instance) = Input::new(&text[..], "a.wbo").read().unwrap() else { panic!("a trace") };
        let mut reader = Solver::new();
        reader.load_instance(instance).unwrap();
        let found = (reader.solve() == Status::Optimal).then(|| reader.cost().unwrap() + offset);
        let models = self.generator.worlds().filter(|world| self.is_within_limit(world) && self.is_feasible(world));
        assert_eq!(found, models.map(|world| self.state.cost(&world)).min());
    }

    pub fn patience(&mut self) -> Patience {
        Patience((self.generator.random.u8(..4) == 0).then(|| self.generator.random.u32(1..40)))
    }

    pub fn is_within_limit(&self, world: &World) -> bool {
        self.cost_limit.is_none_or(|limit| self.state.cost(world) < limit)
    }

    fn is_feasible(&self, world: &World) -> bool {
        self.state
            .hards
            .iter()
            .chain(self.state.removables.values().map(|entry| &entry.0))
            .all(|rule| rule.holds(world))
    }

    /// The models of the hard constraints and the assumptions, whatever they cost. The assumptions then go.
    pub fn take_unlimited_models(&mut self) -> Vec<World> {
        let (literals, softs) = (std::mem::take(&mut self.assumed), std::mem::take(&mut self.assumed_softs));
        let is_assumed = |world: &World| {
            literals.iter().all(|&literal| world.holds(literal))
                && softs.iter().filter_map(|id| self.state.softs.get(id)).all(|soft| soft.0.holds(world))
        };
        self.generator.worlds().filter(|world| self.is_feasible(world) && is_assumed(world)).collect()
    }

    pub fn take_models(&mut self) -> Vec<World> {
        let models = self.take_unlimited_models();
        models.into_iter().filter(|world| self.is_within_limit(world)).collect()
    }
}

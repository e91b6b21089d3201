//! Solves one case of one part: on the cheap path, or by a search that may take many rounds, on any thread.

use std::sync::{Mutex, PoisonError};

use super::super::request::Request;
use super::Parts;
use super::nested::Nested;
use super::parameters::*;
use super::part::{INFEASIBLE, PartId};
use crate::meter::Meter;
use crate::strategy::in_parallel;

impl Parts {
    /// The case may be left unsolved, with its part among the open ones.
    pub(super) fn solve(&mut self, id: PartId, case: usize, request: &Request, meter: &mut Meter) {
        let cube = self.forest[id].cases[case].cube;
        if self.nested.get(&id).is_some_and(|nested| nested.cube == Some(cube)) {
            return;
        }
        self.solved += 1;
        meter.stats.part_solves += 1;
        if !self.forest[id].is_bulky {
            if let Some(solution) = self.cheap.solve(&self.forest, id, cube, request.formula, meter) {
                let part = &mut self.forest[id];
                part.culprits.take_if(|_| solution.is_none());
                part.cases[case].lower = solution.as_ref().map_or(INFEASIBLE, |solution| solution.price);
                (part.cases[case].solution, part.is_hard) = (solution, false);
                return;
            }
            self.forest[id].is_bulky = true;
        }

        let (request, start) = (self.inner_request(request, 1), meter.ticks());
        let nested =
            self.nested.entry(id).or_insert_with(|| Box::new(Nested::new(&self.forest, id, self.prototype.sibling())));
        let hints = self.hints.get(&id).map_or(&[][..], Vec::as_slice);
        nested.asks = (self.calls, if nested.asks.0 == self.calls { nested.asks.1 + 1 } else { 1 });
        let request = nested.request(&request);
        if !nested.ask(&self.forest, id, &self.forest[id].cases[case], hints, &request, meter) {
            return self.forest.queue_up(id);
        }
        // With threads the rounds do the work, if there is other work to share them with.
        if self.threads == 1 || (self.forest.is_idle() && self.open.is_empty()) {
            let ticks = FIRST_SLICE.get(meter.tuning) + LOADING_EFFORT.get(meter.tuning) * self.forest[id].size as u64;
            meter.with_budget(ticks, |meter| nested.subproblem.run(&request, meter));
        }
        nested.ticks += meter.ticks() - start;
        self.read(id, meter);
    }

    fn inner_request<'a>(&self, request: &Request<'a>, threads: usize) -> Request<'a> {
        Request { threads, takes_notes: false, memory_in_use: request.memory_in_use + self.nested_memory, ..*request }
    }

    /// Takes over what the part's search has found.
    fn read(&mut self, id: PartId, meter: &mut Meter) {
        let Some((nested, cube)) = self.nested.get_mut(&id).and_then(|nested| nested.cube.map(|cube| (nested, cube)))
        else {
            return;
        };
        let place = self.forest[id].case_for(cube.values);
        let mut case = std::mem::take(&mut self.forest[id].cases[place]);
        let (failed, (_, authors)) = (nested.read(&self.forest, id, &mut case), nested.subproblem.take_news());
        self.authors = [0, 1].map(|kind| authors[kind].or(self.authors[kind]));
        let (part, is_solved) = (&mut self.forest[id], case.is_solved());
        part.culprits.iter_mut().zip(failed).for_each(|(culprits, failed)| culprits.extend(failed));
        let is_costly = nested.ticks > CHEAP_SOLVE.get(meter.tuning);
        (part.cases[place], part.is_hard) = (case, !is_solved || is_costly);
        if is_costly && (part.width > 0 || !part.children.is_empty()) {
            let doubt = if nested.asks.1 > FEW_SOLVES {
                1.0
            } else {
                nested.ticks as f64 / LONG_SOLVE.get(meter.tuning) as f64
            };
            self.doubt = self.doubt.max(doubt.min(1.0));
        }
        meter.spend(20 + part.vars.len() as u64 / 64);

        let memory = nested.subproblem.memory();
        self.nested_memory = self.nested_memory + memory - std::mem::replace(&mut nested.memory, memory);
        if !is_solved {
            self.open.insert(id);
        } else if !part.is_hard && self.nested_memory - memory > KEPT_MEMORY.get(meter.tuning) {
            self.drop_search(id);
        } else {
            self.abandon_call(id);
        }
    }

    pub(super) fn abandon_call(&mut self, id: PartId) {
        self.cheap.unload();
        if let Some(nested) = self.nested.get_mut(&id) {
            nested.cube = None;
            self.open.swap_remove(&id);
        }
    }

    pub(super) fn drop_search(&mut self, id: PartId) {
        self.abandon_call(id);
        self.nested_memory -= self.nested.remove(&id).map_or(0, |nested| nested.memory);
    }

    /// Gives each open part a slice that grows with what it has had.
    pub(super) fn advance(&mut self, request: &Request, meter: &mut Meter) {
        let ids: Vec<PartId> = self.open.iter().copied().collect();
        let mut searches: Vec<Box<Nested>> = ids.iter().filter_map(|id| self.nested.remove(id)).collect();
        let request = self.inner_request(request, (self.threads / ids.len().max(1)).max(1));
        let queue = Mutex::new(searches.iter_mut());
        let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
        // Threads end a round together, so their slices are equal and long.
        let shortest = FIRST_SLICE.get(meter.tuning) * if self.threads > 1 { 4 } else { 1 };
        let work = |meter: &mut Meter| {
            while let Some(nested) = next().filter(|_| !meter.is_stopped()) {
                let (start, slice) = (meter.ticks(), (nested.ticks / 3).clamp(shortest, LONGEST_SLICE));
                meter.with_budget(slice, |meter| nested.subproblem.run(&nested.request(&request), meter));
                nested.ticks += meter.ticks() - start;
            }
        };
        in_parallel(self.threads.min(ids.len()), meter, || false, work);
        self.nested.extend(ids.iter().copied().zip(searches));
        for id in ids {
            self.read(id, meter);
            self.forest.queue_up(id);
        }
    }
}

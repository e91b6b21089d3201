//! Shares counted work among strategies, in slices, on one thread or several.

mod crew;
mod history;
mod investment;
mod rota;

use history::History;
use investment::Investment;
use rota::{Member, Rota};

use super::Task;
use super::components::Pinned;
use super::portfolio::{self, Kind};
use crate::meter::Meter;

#[derive(Default)]
pub struct Scheduler {
    /// Strategies live on through calls that they take no part in.
    members: Vec<Member>,
    history: History,
    investment: Investment,
}

impl Scheduler {
    /// Runs until the board closes, the meter stops, or the strategies outgrow `memory_limit` bytes.
    pub fn run(&mut self, task: &Task, pinned: &Pinned, memory_limit: Option<usize>, meter: &mut Meter) {
        let roster = portfolio::roster(task);
        for &(kind, _) in &roster {
            if self.members.iter().all(|member| member.kind != kind) {
                self.members.push(Member::new(kind));
            }
        }
        let (plan, allowance) = (self.history.plan(&roster), self.investment.begin(task));
        let mut rota = Rota::new(&mut self.members, &roster, plan, allowance, memory_limit, task);
        crew::work(&mut rota, task, pinned, meter);
        let winner: Option<(Kind, u64)> = rota.winner().filter(|_| task.board.is_closed());
        self.investment.carry_over(rota.allowance_left());
        self.history.record(plan, winner, rota.total());
    }
}

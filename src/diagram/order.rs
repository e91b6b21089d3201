//! Orders the variables. A diagram is narrow if few constraints are open at any point of its order.

use super::network::Network;
use crate::meter::Meter;
use crate::model::{FlatLists, Formula, Var};

pub fn rows_by_variable(network: &Network) -> FlatLists<usize> {
    let terms =
        network.rows.iter().enumerate().flat_map(|(row, own)| own.lits().map(move |lit| (lit.var().index(), row)));
    FlatLists::grouped(network.fixed.len(), &terms.collect::<Vec<_>>())
}

/// Each variable is the one that does most to close constraints, less a `penalty` for each that it opens. A variable of a
/// single row follows that row's other variables, when it is known whether the row needs it.
pub fn arrange(network: &Network, rows_of: &FlatLists<usize>, penalty: f32, meter: &mut Meter) -> Vec<Var> {
    let is_shared = |var: &Var| rows_of[var.index()].len() > 1;
    let vars_of = |row: usize| network.rows[row].lits().map(|lit| lit.var());
    let mut missing: Vec<usize> = (0..network.rows.len()).map(|row| vars_of(row).filter(is_shared).count()).collect();
    let mut shared: Vec<Var> = network.free.iter().copied().filter(is_shared).collect();
    sort_greedily(&mut shared, network, rows_of, &missing, penalty, meter);
    let mut order: Vec<Var> = (0..missing.len()).filter(|&row| missing[row] == 0).flat_map(vars_of).collect();
    for var in shared {
        order.push(var);
        for &row in &rows_of[var.index()] {
            missing[row] -= 1;
            if missing[row] == 0 {
                order.extend(vars_of(row).filter(|var| !is_shared(var)));
            }
        }
    }
    order.extend(network.free.iter().filter(|var| rows_of[var.index()].is_empty()));
    meter.spend(4 * rows_of.item_count() as u64);
    order
}

/// `lengths` tells how many of the variables each row has. A stop leaves them in any order.
fn sort_greedily(
    vars: &mut [Var],
    network: &Network,
    rows_of: &FlatLists<usize>,
    lengths: &[usize],
    penalty: f32,
    meter: &mut Meter,
) {
    let pull = |row: usize, missing: usize| match missing {
        0 => 0.0,
        _ if missing < lengths[row] || missing == 1 => 1.0 / missing as f32,
        _ => -penalty,
    };
    let (mut missing, mut scores) = (lengths.to_vec(), vec![0.0; rows_of.len()]);
    for var in vars.iter() {
        scores[var.index()] = rows_of[var.index()].iter().map(|&row| pull(row, lengths[row])).sum();
    }
    for next in 0..vars.len() {
        let better = |best: usize, place: usize| match scores[vars[place].index()] > scores[vars[best].index()] + 1e-4 {
            true => place,
            false => best,
        };
        let best = (next..vars.len()).fold(next, better);
        vars[next..=best].rotate_right(1);
        let mut work = vars.len() - next;
        for &row in &rows_of[vars[next].index()] {
            missing[row] -= 1;
            let change = pull(row, missing[row]) - pull(row, missing[row] + 1);
            network.rows[row].lits().for_each(|lit| scores[lit.var().index()] += change);
            work += 8 + network.rows[row].terms.len();
        }
        if !meter.spend(work as u64 / 4) && meter.is_stopped() {
            return;
        }
    }
}

/// About the ticks that the greedy orders take.
pub fn effort(formula: &Formula) -> u64 {
    let lengths = formula.clauses().iter().map(<[_]>::len).chain(formula.rows().iter().map(|row| row.terms.len()));
    let square = |count: usize| (count as u64).pow(2);
    (square(formula.var_count()) / 2 + lengths.map(square).sum::<u64>()) / 2
}

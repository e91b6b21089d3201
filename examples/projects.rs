//! Chooses projects within a budget: the most profitable plan, then every plan that trades profit against risk well.
//!
//!     cargo run --example projects

use corelax::{Constraint, Expression, Goal, Literal, Result, Solver, Status};

struct Project {
    name: &'static str,
    price: i64,
    profit: i64,
    risk: i64,
    is_chosen: Literal,
}

fn names(projects: &[Project], is_true: impl Fn(Literal) -> bool) -> String {
    let chosen = projects.iter().filter(|project| is_true(project.is_chosen));
    chosen.map(|project| project.name).collect::<Vec<_>>().join(", ")
}

fn main() -> Result<()> {
    let mut solver = Solver::new();
    let mut propose = |name, price, profit, risk| {
        solver.new_named_variable(name).map(|is_chosen| Project { name, price, profit, risk, is_chosen })
    };
    let projects = [
        propose("warehouse", 50, 30, 2)?,
        propose("robots", 40, 55, 7)?,
        propose("web shop", 25, 28, 3)?,
        propose("app", 20, 21, 5)?,
        propose("training", 10, 8, 0)?,
    ];
    let [warehouse, robots, web_shop, app, _] = projects.each_ref().map(|project| project.is_chosen);
    let total = |number: fn(&Project) -> i64| -> Expression {
        projects.iter().map(|project| number(project) * project.is_chosen).sum()
    };

    solver.add(total(|project| project.price).within(60..=115));
    solver.add(Constraint::from(warehouse).enforced_by(robots));
    solver.add((app - web_shop).at_most(0));
    solver.maximize(total(|project| project.profit))?;
    if solver.solve() == Status::Optimal {
        let model = solver.model()?;
        println!("best: profit {} with {}", solver.objective_value()?, names(&projects, |x| model.value(x)));
    }

    let goals = [Goal::maximize(total(|project| project.profit)), Goal::minimize(total(|project| project.risk))];
    for plan in solver.pareto_front(&goals)?.solutions {
        let (profit, risk) = (plan.goal_values()[0], plan.goal_values()[1]);
        println!("profit {profit} at risk {risk} with {}", names(&projects, |x| plan.value(x)));
    }
    Ok(())
}

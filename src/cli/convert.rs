//! Writes a problem in another format.

use std::io;
use std::path::Path;

use corelax::{Content, Format, Solver};

use crate::arguments::Convert;
use crate::output::{self, Failure};

pub fn run(solver: &mut Solver, arguments: &Convert) -> Result<i32, Failure> {
    let Convert { input, output, .. } = arguments;
    let Some(format) = arguments.to.or_else(|| Format::from_path(output)) else {
        let advice = "name it .wcnf, .opb, .wbo or .cnf, or give --to FORMAT";
        return Err(Failure::Message(format!("{}: cannot tell which format to write: {advice}", output.display())));
    };
    solver.set_option("encoding", &arguments.encoding)?;
    let Content::Instance(instance) = crate::read(input, arguments.maxsat)? else {
        return Err(Failure::Message(format!("{}: this is a trace, not a problem", input.display())));
    };
    let loaded = solver.load_instance(instance)?;
    loaded.warnings().iter().for_each(output::warn);
    let to_stdout = output == Path::new("-");
    let offset = if to_stdout { solver.write_to(io::stdout().lock(), format) } else { solver.write(output, format) }?;
    match (loaded.maximizes(), offset) {
        (false, 0) => {}
        (false, _) => output::note(format!("offset {offset}: the input's cost is the output's cost plus the offset")),
        (true, _) => output::note(format!("offset {offset}: the input's value is -(the output's cost + the offset)")),
    }
    Ok(0)
}

//! Writes a problem in another format.

use std::io;
use std::path::Path;

use corelax::{Format, Solver};

use super::arguments::Convert;
use super::output::{self, Failure};

pub fn run(solver: &mut Solver, arguments: &Convert) -> Result<i32, Failure> {
    let Convert { input, output, .. } = arguments;
    let Some(format) = arguments.to.or_else(|| Format::from_path(output)) else {
        let advice = "name it .wcnf, .opb, .wbo or .cnf, or give --to FORMAT";
        return Err(Failure::Message(format!("{}: cannot tell which format to write: {advice}", output.display())));
    };
    solver.set_option("encoding", &arguments.encoding)?;
    let loaded = solver.load_input(arguments.reading.open(input)?)?;
    loaded.warnings().iter().for_each(output::warn);
    let to_stdout = output == Path::new("-");
    let offset = if to_stdout { solver.write_to(io::stdout().lock(), format) } else { solver.write(output, format) }?;
    let sum = "the output's cost + the offset";
    let sign = if loaded.maximizes() { "-" } else { "" };
    match (loaded.scale(), loaded.maximizes()) {
        (1, false) if offset == 0 => {}
        (1, false) => output::note(format!("offset {offset}: the input's cost is the output's cost plus the offset")),
        (1, true) => output::note(format!("offset {offset}: the input's value is -({sum})")),
        (scale, _) => {
            output::note(format!("offset {offset}, scale {scale}: the input's value is {sign}({sum}) / {scale}"))
        }
    }
    loaded.notes().iter().for_each(|note| output::note(format_args!("note: {note}")));
    Ok(0)
}

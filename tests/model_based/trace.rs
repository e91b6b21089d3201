//! Sequences as traces that `corelax` replays. What a trace cannot say stands in comments.

use std::fmt::{self, Display, Formatter};

use crate::call::{Call, Rule};
use crate::session::Session;

impl Display for Rule {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{self:?}")
    }
}

impl Display for Call {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{self:?}")
    }
}

pub fn write(session: &Session) -> String {
    session.calls.iter().map(|call| format!("{call}\n")).collect()
}

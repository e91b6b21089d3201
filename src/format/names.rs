//! Numbers the variables of a file by their names.

use indexmap::IndexSet;
use unicode_ident::{is_xid_continue, is_xid_start};

use super::legend::numbered;
use super::limits::NAME_LENGTH;
use super::scanner::{Scanner, quote};
use crate::error::Result;
use crate::model::Literal;

/// Until a solver numbers them, variables with free names and then auxiliary ones count down from the highest number.
pub fn placeholder(index: usize) -> Option<Literal> {
    Literal::new(i32::MAX - i32::try_from(index).ok()?).ok()
}

/// The inverse of [`placeholder`].
pub fn placeholder_index(literal: Literal) -> usize {
    (i32::MAX as u32 - literal.variable()) as usize
}

/// The variable of a name such as `x7`.
pub fn numbered_name(name: &[u8]) -> Option<Literal> {
    numbered(name).filter(|found| found.1 == name.len()).map(|found| found.0)
}

/// The variable of a name that is not numbered.
pub fn free_variable(names: &mut IndexSet<Box<str>>, name: &str, scanner: &Scanner) -> Result<Literal> {
    let index = names.get_index_of(name).unwrap_or_else(|| names.insert_full(name.into()).0);
    require_numbers(index + 1, scanner)?;
    placeholder(index).ok_or_else(|| scanner.error("there are too many names"))
}

#[inline]
pub fn require_numbers(count: usize, scanner: &Scanner) -> Result<()> {
    if count > i32::MAX as usize {
        return Err(scanner.error(format!("variable numbers run past {}, which is the limit", i32::MAX)));
    }
    Ok(())
}

/// The name as text. Beyond ASCII it may have only letters, unless it is quoted: an operator or an invisible character
/// would silently turn what was meant as syntax into a new variable.
pub fn checked<'a>(name: &'a [u8], is_quoted: bool, scanner: &Scanner) -> Result<&'a str> {
    if name.len() > NAME_LENGTH {
        return Err(scanner.error(format!("a name is longer than {NAME_LENGTH} bytes, which is the limit")));
    }
    let Ok(text) = str::from_utf8(name) else {
        let name = quote(&String::from_utf8_lossy(name));
        return Err(scanner.error(format!("the name {name} has a stray byte, or the file is not saved as UTF-8")));
    };
    let is_stray = |&(index, character): &(usize, char)| match character {
        _ if character.is_control() => true,
        _ if character.is_ascii() || is_quoted => false,
        // Unicode lets names have these dots, accents and joiners, but they look like operators or like nothing.
        '·' | '\u{2b0}'..='\u{2ff}' | '\u{387}' | '\u{2000}'..='\u{206f}' | '\u{3164}' | '\u{fe00}'..='\u{fe0f}' => {
            true
        }
        _ if index == 0 => !is_xid_start(character),
        _ => !is_xid_continue(character),
    };
    match text.char_indices().find(is_stray) {
        Some((_, symbol)) => {
            Err(scanner.error(format!("the name {} has a stray symbol, U+{:04X}", quote(text), u32::from(symbol))))
        }
        None => Ok(text),
    }
}

//! Punctuation between subfields that was typed, although the display generates it.

use super::fix::change_to;
use super::{EvalContext, Function, Report};
use crate::record::{EMBEDDING_CODE, SubfieldCode};

pub(super) const FUNCTIONS: &[(&str, Function)] = &[("typed-punctuation", Function::Check(check))];

// A full stop is not here, since it may end an abbreviation. Longer marks come first.
const ENDINGS: [&str; 9] = [" --", ". -", ". –", " /", " =", " +", ",", ":", ";"];
const BEGINNINGS: [&str; 7] = ["-- ", ". - ", ", ", ": ", "; ", "/ ", "+ "];
/// The signs of the authority display. In a description, a typed `= ` is how a parallel is marked.
const SIGNS: [&str; 5] = ["<<", ">>", "= ", "< ", "> "];

/// A tracing's instruction is a phrase, with whatever punctuation it needs.
const INSTRUCTION: SubfieldCode = SubfieldCode::new('0');

fn check(context: EvalContext, report: &mut Report) {
    let Some(field) = context.field else { return };
    for (at, subfield) in field.subfields.iter().enumerate() {
        if subfield.code == EMBEDDING_CODE {
            break;
        }
        let bytes = subfield.value.as_bytes();
        let may_begin = |byte: &u8| byte.is_ascii_punctuation() || *byte == b' ';
        let may_end = |byte: &u8| {
            matches!(byte, b'-' | b'/' | b'=' | b'+' | b',' | b':' | b';' | b' ' | 0x93)
        };
        if !(bytes.first().is_some_and(may_begin) || bytes.last().is_some_and(may_end)) {
            continue;
        }
        let is_authority = super::is_authority(context.mask());
        if is_authority && subfield.code == INSTRUCTION {
            continue;
        }
        if let Some((mark, mut rest)) = strip_mark(&subfield.value, is_authority) {
            while let Some((_, shorter)) = strip_mark(rest, is_authority) {
                rest = shorter;
            }
            let message = tr!("check-typed-punctuation", mark = mark.trim());
            report.add(field.subfield_place(at), message).fix = Some(change_to(&field, at, rest));
        }
    }
}

/// A mark at either edge of the value, and the value without it.
fn strip_mark(value: &str, is_authority: bool) -> Option<(&'static str, &str)> {
    let value = value.trim();
    let signs = if is_authority { &SIGNS[..] } else { &[] };
    // No heading has accompanying material, and `Canal +` is a name.
    let is_generated = |mark: &str| !is_authority || !mark.contains('+');
    let beginning = BEGINNINGS
        .iter()
        .filter(|mark| is_generated(mark))
        .chain(signs)
        .find_map(|mark| Some((*mark, value.strip_prefix(mark)?)));
    let ending = || {
        let mark = ENDINGS.into_iter().find(|mark| is_generated(mark) && value.ends_with(mark))?;
        // The full stop before a dash may belong to the last word: `2. izd. -`.
        Some((mark, value.strip_suffix(mark.trim_start_matches('.'))?))
    };
    beginning
        .or_else(ending)
        .map(|(mark, rest)| (mark, rest.trim()))
        .filter(|(_, rest)| !rest.is_empty())
}

//! The leader: kept when a record came with one, and otherwise built from COMARC's field 001.

use compact_str::CompactString;

use super::error::excerpt;
use super::notes::{Repair, Repairs};
use crate::record::{Record, SubfieldCode, Tag};

pub(super) const LENGTH: usize = 24;
/// The tag that the line-based forms give to the leader.
pub(super) const TAG: Tag = Tag::of(b"LDR");

/// The record's own leader. If it has none, one is built from its 001, with lengths of zero.
pub(super) fn of(record: &Record) -> CompactString {
    if let Some(leader) = &record.leader {
        return leader.clone();
    }
    updated_from_001("00000     2200000   450 ", record)
}

/// Whether `new` has a leader that says something else than that of `old`. The record's length and
/// the base address do not count, since they only describe a file's layout.
pub(crate) fn has_other_leader(old: &Record, new: &Record) -> bool {
    let is_layout = |at: usize| at < 5 || (12..17).contains(&at);
    new.leader.as_ref().is_some_and(|new| {
        of(old).chars().zip(new.chars()).enumerate().any(|(at, (a, b))| a != b && !is_layout(at))
    })
}

/// If the record has a leader, updates it from the current values of 001.
pub(crate) fn sync_leader_with_001(record: &mut Record) {
    record.leader = record.leader.as_ref().map(|leader| updated_from_001(leader, record));
}

fn updated_from_001(leader: &str, record: &Record) -> CompactString {
    let code = |code| match record.value(Tag::of(b"001"), SubfieldCode::new(code))?.as_bytes() {
        &[byte] if byte.is_ascii_graphic() => Some(char::from(byte)),
        _ => None,
    };
    let positions: &[(usize, char)] = match code('b') {
        Some('x' | 'y' | 'z') => &[(5, 'a'), (6, 'b'), (9, 'c'), (17, 'g')],
        _ => &[(5, 'a'), (6, 'b'), (7, 'c'), (8, 'd'), (17, 'g'), (18, 'h')],
    };
    let said = |at| code(positions.iter().find(|(position, _)| *position == at)?.1);
    leader.chars().enumerate().map(|(at, own)| said(at).unwrap_or(own)).collect()
}

/// Sets the record's leader. Its length is corrected, because text editors trim its final space and
/// XML tools indent it.
pub(super) fn set(record: &mut Record, written: &str, repairs: &mut Repairs) -> Result<(), String> {
    let text = if written.len() > LENGTH { written.trim() } else { written };
    if record.leader.is_some() {
        return Err(tr!("codec-second-leader"));
    } else if text.len() > LENGTH || !text.is_ascii() {
        return Err(tr!("codec-bad-leader", text = excerpt(written)));
    } else if text.trim().is_empty() && text.len() < LENGTH {
        return Ok(());
    } else if text.len() < LENGTH - 1 {
        repairs.add(Repair::ShortLeader);
    }
    record.leader = Some(compact_str::format_compact!("{text:LENGTH$}"));
    Ok(())
}

//! A table of old and new values, which remembers the rows that a batch has used.

use std::borrow::Cow;
use std::sync::atomic::{AtomicBool, Ordering};

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::letters::to_nfc;

/// How many unused rows are named.
const NAMED_ROWS: usize = 5;

/// Each old value with the one that takes its place.
#[derive(Debug, Default)]
pub(super) struct Table {
    /// What it is called in a report. A table without a name is not reported on.
    pub(super) name: Option<String>,
    /// The first row seems to be a header, and is not reported as unused.
    pub(super) has_header: bool,
    /// By old value, in the order in which they were written.
    rows: IndexMap<String, Row, FxBuildHasher>,
    /// Codes that a spreadsheet saved without their zeros, each with the position of its row.
    restored_codes: FxHashMap<String, usize>,
}

#[derive(Debug)]
struct Row {
    new: String,
    is_used: AtomicBool,
}

impl Table {
    /// Adds a pair, unless the table already has another answer for `old`.
    pub(super) fn add(&mut self, old: &str, new: &str) -> Result<(), String> {
        let new = to_nfc(new.trim());
        let row = || Row { new: new.to_string(), is_used: AtomicBool::new(false) };
        let known = self.rows.entry(with_plain_spaces(&to_nfc(old)).into()).or_insert_with(row);
        if known.new == new {
            return Ok(());
        }
        Err(tr!("batch-table-twice", old = old.trim(), one = known.new, other = new))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// The new value for an old one whose accents are composed. Its row then counts as used.
    pub(super) fn get(&self, old: &str) -> Option<&str> {
        let old = with_plain_spaces(old);
        let restored = || self.restored_codes.get(&*old).map(|&at| &self.rows[at]);
        let row = self.rows.get(&*old).or_else(restored)?;
        row.is_used.store(true, Ordering::Relaxed);
        Some(&row.new)
    }

    /// A sentence on the rows whose old value has not been met so far, if there are any.
    pub(super) fn unused_rows(&self) -> Option<String> {
        let rows = self.rows.iter().skip(usize::from(self.has_header));
        let unused = rows.clone().filter(|(_, row)| !row.is_used.load(Ordering::Relaxed));
        let (table, count, rows) = (self.name.as_ref()?, unused.clone().count(), rows.count());
        let named = unused.take(NAMED_ROWS).map(|(old, _)| format!("\"{old}\""));
        let values: Vec<String> = named.chain((count > NAMED_ROWS).then(|| "...".into())).collect();
        let values = values.join(", ");
        let sentence =
            tr!("batch-table-unused", table = table, count = count, rows = rows, values = values);
        match count {
            0 => None,
            _ if count == rows => Some(format!("{sentence} {}", tr!("batch-table-reversed"))),
            _ => Some(sentence),
        }
    }

    /// Gives numbers back the zeros that make them one of `codes`, unless the table shows that its
    /// spreadsheet kept zeros.
    pub(super) fn restore_zeros<'c>(&mut self, codes: impl Iterator<Item = &'c str>) {
        let has_zeros = |cell: &String| as_number(cell).is_some_and(|it| it.len() < cell.len());
        if self.rows.iter().any(|(old, row)| has_zeros(old) || has_zeros(&row.new)) {
            return;
        }
        let codes: FxHashSet<&str> = codes.collect();
        let code_for = |cell: &str| {
            let number = as_number(cell).filter(|_| !codes.contains(cell))?;
            let mut alike = codes.iter().filter(|code| as_number(code).as_ref() == Some(&number));
            alike.next().filter(|_| alike.next().is_none()).map(|code| (*code).to_owned())
        };
        for (position, (old, row)) in self.rows.iter_mut().enumerate() {
            if let Some(code) = code_for(&row.new) {
                row.new = code;
            }
            self.restored_codes.extend(code_for(old).map(|code| (code, position)));
        }
    }
}

/// The text as it looks: trimmed, with a plain space for a no-break space, and without the
/// characters that have no width. Text that was pasted from the web often has them.
pub(super) fn with_plain_spaces(text: &str) -> Cow<'_, str> {
    let is_invisible =
        |c| matches!(c, '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{feff}');
    let is_odd_space = |c: char| c.is_whitespace() && !c.is_ascii();
    if !text.contains(|c| is_invisible(c) || is_odd_space(c)) {
        return Cow::Borrowed(text.trim());
    }
    Cow::Owned(text.replace(is_invisible, "").replace(is_odd_space, " ").trim().to_owned())
}

/// A cell as a spreadsheet shows it once it has taken it for a number: 70 for 070, 1.1 for 1.10.
fn as_number(cell: &str) -> Option<String> {
    let is_numeric = cell.bytes().all(|byte| byte.is_ascii_digit() || b".,".contains(&byte));
    let number: f64 = cell.replace(',', ".").parse().ok().filter(|_| is_numeric)?;
    Some(number.to_string())
}

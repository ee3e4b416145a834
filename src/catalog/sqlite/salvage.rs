//! Reads a table whose pages may be damaged, and skips the damaged parts.

use rusqlite::{Connection, Row};

use crate::catalog::Result;

/// Gives `visit` the `columns` and the row ID of every row that SQLite can reach. `visit` says
/// whether the row is sound. Returns whether the whole table was read, and every row was sound.
pub(in crate::catalog) fn scan(
    db: &Connection,
    table: &str,
    columns: &str,
    mut visit: impl FnMut(&Row, i64) -> Result<bool>,
) -> Result<bool> {
    let sql = format!("SELECT {columns}, rowid FROM {table} WHERE rowid > ? ORDER BY rowid");
    let Ok(mut statement) = db.prepare(&sql) else { return Ok(false) };
    let row_id = statement.column_count() - 1;
    let (mut after, mut is_whole) = (0, true);
    loop {
        let mut rows = statement.query([after])?;
        loop {
            match rows.next() {
                Ok(Some(row)) => {
                    let id = row.get(row_id)?;
                    match visit(row, id)? {
                        true => after = after.max(id),
                        false => is_whole = false,
                    }
                }
                Ok(None) => return Ok(is_whole),
                Err(_) => break,
            }
        }
        drop(rows);
        is_whole = false;
        let Some(next) = past_damage(after, |after| statement.exists([after]).is_ok()) else {
            return Ok(false);
        };
        after = next;
    }
}

/// The lowest number above `start` from which reading works again.
///
/// Row IDs may lie far apart, so the steps grow. They grow slowly, so as not to leap over good
/// rows that lie between two damaged places.
fn past_damage(start: i64, mut is_readable: impl FnMut(i64) -> bool) -> Option<i64> {
    let mut bad = start;
    let mut good = loop {
        let next = bad.checked_add(1 + (bad - start) / 16)?;
        if is_readable(next) {
            break next;
        }
        bad = next;
    };
    while good - bad > 1 {
        let middle = bad + (good - bad) / 2;
        *(if is_readable(middle) { &mut good } else { &mut bad }) = middle;
    }
    Some(good)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reading_goes_on_at_the_first_row_after_the_damage() {
        assert_eq!(past_damage(10, |after| after >= 11), Some(11));
        assert_eq!(past_damage(10, |after| after >= 383_589_394), Some(383_589_394));
        assert_eq!(past_damage(10, |_| false), None);
    }
}

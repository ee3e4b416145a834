//! Who has which record open.
//!
//! An opening only informs. It locks nothing, and ends with its process however that ends.

use rusqlite::Connection;

use super::account::{Account, Process};
use super::store::Durability;
use super::{Catalog, Result};
use crate::record::RecordId;

impl Catalog {
    /// Says that the record is open here, and returns who else has it open.
    pub(crate) fn announce(&self, id: RecordId) -> Result<Vec<String>> {
        if !self.is_read_only() {
            self.store.write(Durability::Repeatable, |db| {
                forget_the_ended(db)?;
                Ok(db.execute(
                    "INSERT OR IGNORE INTO openings VALUES (?, ?, ?, unixepoch())",
                    (id.0, Process::own().as_str(), &Account::own().name),
                )?)
            })?;
        }
        self.colleagues(id)
    }

    /// Says that the record is no longer open here. Failing that, this process's end will.
    pub(crate) fn withdraw(&self, id: RecordId) {
        let _ = self.store.write(Durability::Repeatable, |db| {
            let sql = "DELETE FROM openings WHERE id = ? AND process = ?";
            Ok(db.execute(sql, (id.0, Process::own().as_str()))?)
        });
    }

    /// Who has the record open in another running program, the earliest first.
    pub(crate) fn colleagues(&self, id: RecordId) -> Result<Vec<String>> {
        let db = self.store.read()?;
        let mut statement = db.prepare_cached(
            "SELECT process, who FROM openings WHERE id = ? AND process <> ? ORDER BY since",
        )?;
        let own = Process::own();
        let mut openings = statement.query((id.0, own.as_str()))?;
        let mut colleagues = Vec::new();
        while let Some(row) = openings.next()? {
            if Process::from_stored(row.get(0)?).lives() {
                colleagues.push(row.get(1)?);
            }
        }
        Ok(colleagues)
    }
}

fn forget_the_ended(db: &Connection) -> Result<()> {
    let mut statement = db.prepare_cached("SELECT DISTINCT process FROM openings")?;
    let processes = statement.query_map([], |row| row.get(0).map(Process::from_stored))?;
    for process in processes.collect::<rusqlite::Result<Vec<_>>>()? {
        if !process.lives() {
            db.execute("DELETE FROM openings WHERE process = ?", [process.as_str()])?;
        }
    }
    Ok(())
}

//! Who has which record open.
//!
//! This is only information for colleagues. It locks nothing, and an entry stops counting when its
//! process ends, even by a crash.

use rusqlite::Connection;

use super::account::{Account, Process};
use super::sqlite::Durability;
use super::{Catalog, Result};
use crate::record::RecordId;

impl Catalog {
    /// Says that the record is open here, and returns who else has it open.
    pub(crate) fn mark_open(&self, id: RecordId) -> Result<Vec<String>> {
        if !self.is_read_only() {
            // Asking after hundreds of processes takes too long to do while holding the lock.
            let ended = ended_processes(&*self.sqlite.read()?)?;
            self.sqlite.write(Durability::Unsynced, |db| {
                for process in &ended {
                    db.execute("DELETE FROM open_records WHERE process = ?", [process.as_str()])?;
                }
                Ok(db.execute(
                    "INSERT OR IGNORE INTO open_records VALUES (?, ?, ?, unixepoch())",
                    (id.0, Process::own().as_str(), &Account::own().name),
                )?)
            })?;
        }
        self.who_has_open(id)
    }

    /// Says that the record is no longer open here. If the write fails, the entry stops counting
    /// when this process ends.
    pub(crate) fn mark_closed(&self, id: RecordId) {
        let _ = self.sqlite.write(Durability::Unsynced, |db| {
            let sql = "DELETE FROM open_records WHERE id = ? AND process = ?";
            Ok(db.execute(sql, (id.0, Process::own().as_str()))?)
        });
    }

    /// Who has the record open in another running program, the earliest first.
    pub(crate) fn who_has_open(&self, id: RecordId) -> Result<Vec<String>> {
        let db = self.sqlite.read()?;
        let mut statement = db.prepare_cached(
            "SELECT process, who FROM open_records WHERE id = ? AND process <> ? ORDER BY since",
        )?;
        let own = Process::own();
        let mut rows = statement.query((id.0, own.as_str()))?;
        let mut colleagues = Vec::new();
        while let Some(row) = rows.next()? {
            if Process::from_stored(row.get(0)?).is_running() {
                colleagues.push(row.get(1)?);
            }
        }
        Ok(colleagues)
    }
}

fn ended_processes(db: &Connection) -> Result<Vec<Process>> {
    let mut statement = db.prepare_cached("SELECT DISTINCT process FROM open_records")?;
    let processes = statement.query_map([], |row| row.get(0).map(Process::from_stored))?;
    let mut processes = processes.collect::<rusqlite::Result<Vec<_>>>()?;
    processes.retain(|process| !process.is_running());
    Ok(processes)
}

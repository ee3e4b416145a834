//! The findings that are stored with each record: their level and their rule.

use std::collections::BTreeMap;

use compact_str::CompactString;

use super::{Catalog, Entry, Query, Result};
use crate::check::{Finding, RuleSummary};
use crate::format::Severity;
use crate::record::RecordId;

/// The stored form of findings: a sorted line for each, with its level's letter and its rule's ID.
pub(super) fn write(findings: &[Finding]) -> String {
    let mut lines: Vec<String> =
        findings.iter().map(|finding| format!("{}{}", finding.severity, finding.rule)).collect();
    lines.sort_unstable();
    lines.join("\n")
}

pub(super) fn read(stored: &str) -> impl Iterator<Item = (Severity, &str)> {
    stored.lines().filter_map(|line| {
        Severity::ALL
            .into_iter()
            .find_map(|level| Some((level, line.strip_prefix(level.letter())?)))
    })
}

impl Catalog {
    /// Counts the stored findings of each rule. Fixes are not stored, so `fixable` is always 0.
    pub(crate) fn rule_counts(&self) -> Result<Vec<RuleSummary>> {
        let connection = self.sqlite.read()?;
        let mut statement = connection.prepare(
            "SELECT findings, count(*) FROM visible_slots WHERE findings <> '' GROUP BY findings",
        )?;
        let mut totals = BTreeMap::<(Severity, CompactString), (usize, usize)>::new();
        for row in statement.query_map([], |row| Ok((row.get::<_, String>(0)?, row.get(1)?)))? {
            let (stored, records): (_, u32) = row?;
            for same in read(&stored).collect::<Vec<_>>().chunk_by(PartialEq::eq) {
                let total = totals.entry((same[0].0, same[0].1.into())).or_default();
                total.0 += same.len() * records as usize;
                total.1 += records as usize;
            }
        }
        let count = |((severity, rule), (findings, records))| RuleSummary {
            rule,
            severity,
            findings,
            records,
            fixable: 0,
        };
        Ok(totals.into_iter().map(count).collect())
    }

    /// The records with a finding of the rule, at any level or at one.
    pub(crate) fn ids_with_finding(
        &self,
        rule: &str,
        level: Option<Severity>,
    ) -> Result<Vec<RecordId>> {
        let query = Query::with_finding(rule);
        let Some(level) = level else { return self.ids(&query) };
        let id =
            |entry: Entry| read(&entry.findings).any(|it| it == (level, rule)).then_some(entry.id);
        self.entries(&query).filter_map(|entry| entry.map(id).transpose()).collect()
    }
}

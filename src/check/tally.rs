//! Findings counted by rule, for a summary.

use compact_str::CompactString;

use super::Finding;
use crate::format::Severity;

/// How many records were checked, and what was found in them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct FindingSummary {
    pub(crate) records: usize,
    /// Records with any finding.
    pub(crate) faulty: usize,
    rules: Vec<RuleSummary>,
}

/// The findings of one rule at one level.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct RuleSummary {
    pub(crate) rule: CompactString,
    pub(crate) severity: Severity,
    pub(crate) findings: usize,
    pub(crate) records: usize,
    pub(crate) fixable: usize,
}

impl FindingSummary {
    /// Counts one record with these findings.
    pub(crate) fn add(&mut self, findings: &[Finding]) {
        self.records += 1;
        self.faulty += usize::from(!findings.is_empty());
        let mut counted = smallvec::SmallVec::<[usize; 8]>::new();
        for finding in findings {
            let at = self.position(&finding.rule, finding.severity);
            let row = &mut self.rules[at];
            row.findings += 1;
            row.fixable += usize::from(finding.fix.is_some());
            if !counted.contains(&at) {
                counted.push(at);
                row.records += 1;
            }
        }
    }

    /// Adds the counts of other records.
    pub(crate) fn merge(&mut self, other: Self) {
        self.records += other.records;
        self.faulty += other.faulty;
        for theirs in other.rules {
            let at = self.position(&theirs.rule, theirs.severity);
            let row = &mut self.rules[at];
            row.findings += theirs.findings;
            row.records += theirs.records;
            row.fixable += theirs.fixable;
        }
    }

    /// The gravest first, and then the most frequent.
    pub(crate) fn rules(&self) -> Vec<&RuleSummary> {
        let mut rules: Vec<_> = self.rules.iter().collect();
        rules.sort_by_key(|row| (std::cmp::Reverse((row.severity, row.findings)), &row.rule));
        rules
    }

    /// How many findings have this level.
    pub(crate) fn findings(&self, severity: Severity) -> usize {
        self.rules.iter().filter(|row| row.severity == severity).map(|row| row.findings).sum()
    }

    fn position(&mut self, rule: &str, severity: Severity) -> usize {
        let known = self.rules.iter().position(|row| row.severity == severity && row.rule == rule);
        known.unwrap_or_else(|| {
            let rule = rule.into();
            self.rules.push(RuleSummary { rule, severity, findings: 0, records: 0, fixable: 0 });
            self.rules.len() - 1
        })
    }
}

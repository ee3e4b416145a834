//! What the choices of a comparison drop, and the namesakes that a person should look at.

use super::Comparison;
use super::pairing::content;
use crate::compare::field_text;
use crate::record::{Field, display_indicator};

impl Comparison {
    /// The pairs of fields, one of each record, that have one name but are about different things,
    /// as two people with different dates are.
    pub(super) fn namesakes(&self) -> Vec<[String; 2]> {
        let policy = &self.policy;
        let own = &self.records[0].fields;
        let own = Vec::from_iter(own.iter().filter(|it| policy.may_contradict(it)));
        let namesakes = self.rows.iter().filter_map(|row| {
            let right = row.right.as_ref().filter(|it| policy.may_contradict(it))?;
            let is_unmatched = row.left.as_ref().is_none_or(|it| !self.are_same(it, right));
            let is_namesake =
                |it: &&&Field| policy.have_same_name(it, right) && policy.contradict(it, right);
            let left = is_unmatched.then(|| own.iter().find(is_namesake))??;
            Some([*left, right].map(quoted))
        });
        namesakes.collect()
    }

    /// What the left record has and the merged one lacks, and then the same for the right: whole
    /// fields, or those of their subfields that are lost.
    pub(super) fn dropped(&self) -> [Vec<String>; 2] {
        let mut dropped = [Vec::new(), Vec::new()];
        for row in &self.rows {
            let outcome = self.outcome(row);
            for (side, field) in [&row.left, &row.right].into_iter().enumerate() {
                dropped[side].extend(field.as_ref().and_then(|it| self.lost_from(it, &outcome)));
            }
        }
        dropped
    }

    fn lost_from(&self, field: &Field, outcome: &[Field]) -> Option<String> {
        let tag = field.tag;
        let is_bookkeeping = self.policy.leaves(tag) && !self.mask.repeatable(tag);
        let stays = |it: &Field| it.tag == tag || Some(it.tag) == self.policy.variant_tag(tag);
        if !outcome.iter().any(stays) {
            return (!is_bookkeeping && !field.is_empty()).then(|| quoted(field));
        }
        let kept: Vec<_> = outcome.iter().flat_map(content).collect();
        let lost = content(field).into_iter().filter(|part| {
            !kept.contains(part) && (!is_bookkeeping || self.policy.fills(tag, part.0))
        });
        let mut parts: Vec<_> = lost.map(|(code, value)| format!("${code} {value}")).collect();
        if outcome.iter().all(|it| it.tag != tag || it.indicators != field.indicators)
            && outcome.len() == 1
        {
            parts.insert(0, String::from_iter(field.indicators.map(display_indicator)));
        }
        let name = self.policy.name_in(field).map(|it| format!(" ({it})")).unwrap_or_default();
        let is_named = parts.iter().any(|it| it.starts_with("$a "));
        let name = if is_named { "" } else { &name };
        (!parts.is_empty()).then(|| format!("{tag} {}{name}", parts.join(" ")))
    }
}

fn quoted(field: &Field) -> String {
    format!("{} {}", field.tag, field_text(field))
}

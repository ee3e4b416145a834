//! Turns a correction that was made by hand into steps that would make it in other records.

use crate::compare::{ChangedPart, Difference, differences};
use crate::record::Record;

/// The steps touch only values that equal those in `before`. A person must still review them.
pub(crate) fn infer_steps(before: &Record, after: &Record) -> Vec<String> {
    let found = differences(&before.without_empty_subfields(), &after.without_empty_subfields());
    let steps: indexmap::IndexSet<String> = found.iter().flat_map(steps_for).collect();
    steps.into_iter().collect()
}

/// Puts text in quotes, for use in a step.
pub(crate) fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

fn steps_for(difference: &Difference) -> Vec<String> {
    let step = match (difference.part, difference.before.as_deref(), difference.after.as_deref()) {
        (ChangedPart::Subfield(tag, code), Some(old), Some(new)) => {
            format!("map {tag}{code} {} to {}", quoted(old), quoted(new))
        }
        (ChangedPart::Subfield(tag, code), Some(old), None) => {
            format!("delete {tag}{code} whose value is {}", quoted(old))
        }
        (ChangedPart::Subfield(tag, code), None, Some(new)) => {
            let new = quoted(&new.replace('{', "{{").replace('}', "}}"));
            format!("add {tag}{code} {new} when no {code}")
        }
        (ChangedPart::Field(tag), None, Some(new)) => {
            let new = new.replace('{', "{{").replace('}', "}}");
            format!("add {} when no {tag}", quoted(&format!("{tag} {new}")))
        }
        (ChangedPart::Field(tag), Some(old), None) => {
            let subfields = old.split(" $").skip(1).filter_map(|it| it.split_once(' '));
            let tests = subfields.map(|(code, value)| format!("{code} is {}", quoted(value)));
            let tests = tests.collect::<Vec<_>>().join(" and ");
            if tests.is_empty() {
                return Vec::new();
            }
            format!("delete {tag} whose {tests}")
        }
        (ChangedPart::Indicators(tag), Some(old), Some(new)) => {
            let changed =
                (1..).zip(old.chars().zip(new.chars())).filter(|(_, (old, new))| old != new);
            let step =
                |(n, (old, new))| format!("change {tag} ind{n} to {new} when ind{n} is {old}");
            return changed.map(step).collect();
        }
        _ => return Vec::new(),
    };
    vec![step]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::codec::text::record;

    #[test]
    fn a_deleted_field_is_known_by_all_its_subfields() {
        let steps =
            infer_steps(&record("200 1# $a Gore\n702 #1 $4 730 $a Kos"), &record("200 1# $a Gore"));
        assert_eq!(steps, [r#"delete 702 whose 4 is "730" and a is "Kos""#]);
    }
}

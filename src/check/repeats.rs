//! Fields that a record has twice, the same in every letter.

use smallvec::SmallVec;

use super::{EvalContext, FieldRef, Fix, Function, Report};
use crate::letters::to_nfc;
use crate::link::Dropped;
use crate::record::{Edit, Record};

pub(super) const FUNCTIONS: &[(&str, Function)] =
    &[("identical-field", Function::Check(identical_fields))];

/// Reports each field that is the same as an earlier one. Sorting keeps a long record quick.
fn identical_fields(context: EvalContext, report: &mut Report) {
    let fields = &context.record().fields;
    let mut counts = [0_u8; 1000];
    for number in fields.iter().filter_map(|field| field.tag.number()) {
        counts[number] = counts[number].saturating_add(1);
    }
    let is_repeated = |&at: &usize| {
        fields[at].tag.number().is_some_and(|number| counts[number] > 1)
            && fields[at].non_empty_subfields().next().is_some()
    };
    let mut positions: SmallVec<[usize; 32]> = (0..fields.len()).filter(is_repeated).collect();
    let head = |at: usize| (fields[at].tag, fields[at].indicators);
    let content =
        |at: usize| fields[at].non_empty_subfields().map(|it| (it.code, to_nfc(&it.value)));
    let order =
        |one, other| head(one).cmp(&head(other)).then_with(|| content(one).cmp(content(other)));
    // The sort is stable, so the first of identical fields stays first.
    positions.sort_by(|&one, &other| order(one, other));
    for pair in positions.windows(2).filter(|pair| order(pair[0], pair[1]).is_eq()) {
        let (position, field) = (pair[1], &fields[pair[1]]);
        // Two identical holdings fields may describe two real copies that have no inventory
        // numbers, so they are not reported.
        let alone = Record::new(vec![field.clone()]);
        if Dropped::between(&alone, None, context.mask(), &context.checker().links).holdings == 0 {
            let place = FieldRef::new(position, field).place();
            let label = tr!("fix-delete", place = place.to_string());
            report.add_with_rule_message(place).fix =
                Some(Fix::new(label, Edit::RemoveField { field: position }));
        }
    }
}

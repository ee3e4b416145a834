//! A record that an earlier version stored, although it is past a limit.

use super::book;
use crate::catalog::{Catalog, Saved};

#[test]
fn a_stored_record_past_a_limit_can_shrink_or_go_but_not_grow() {
    let long = book(&format!("610 0#{}", " $a a".repeat(5_010)));
    let (catalog, _folder) = Catalog::temporary("si", &[&long, &long]);
    let entry = catalog.entry(1);
    let with_subfields = |count: usize| {
        let mut record = (*entry.record).clone();
        let subfields = &mut record.fields.last_mut().unwrap().subfields;
        subfields.resize(count, subfields[0].clone());
        record
    };
    let put = |count| catalog.batch().put(entry.revision(), &with_subfields(count), &entry.mask);
    assert!(put(5_011).unwrap_err().to_string().contains("610 The field has"));
    assert!(put(5_009).is_ok());

    let base = Some((entry.revision(), &*entry.record));
    let save = |count| catalog.save(&with_subfields(count), &entry.mask, base).unwrap();
    assert!(
        matches!(save(5_001), Saved::Refused { findings, .. } if findings[0].rule == "too-large")
    );
    assert!(matches!(save(1), Saved::Done { .. }));
    catalog.delete(catalog.entry(2).revision()).unwrap();
}

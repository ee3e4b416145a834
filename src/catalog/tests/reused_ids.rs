//! Links without a text (001x, 464), when an import puts another record under their ID.

use super::{book, person};
use crate::catalog::{Catalog, OnTakenId};
use crate::codec::text;
use crate::record::RecordId;

fn import_over(catalog: &Catalog, id: i64, record: &str) {
    let mut import = catalog.import().unwrap();
    import.add(catalog.prepare(&text::record(&format!("000 ## $x {id}\n{record}")), None)).unwrap();
    import.finish(OnTakenId::Replace, "", &mut |_| true).unwrap();
}

fn faults(catalog: &Catalog, id: i64) -> Vec<String> {
    catalog.link_report(&catalog.entry(id)).iter().filter_map(|it| it.fault()).collect()
}

#[test]
fn links_do_not_move_to_someone_who_took_the_id_of_the_replacement() {
    let names = [person("200 #1 $a Cankar $b I."), person("200 #1 $a Cankar $b Ivan")];
    let by_cankar = book("700 #1 $3 1 $a Cankar $b I. $4 070");
    let (catalog, _folder) = Catalog::temporary("si", &[&names[0], &names[1], &by_cankar]);
    catalog.change_text(&catalog.entry(1), "$a n $b x $c a", "$a d $b x $c a $x 2");
    assert_eq!(catalog.link_updates(RecordId(1)).unwrap().len(), 1);

    import_over(&catalog, 2, &person("200 #1 $a Kveder $b Zofka"));
    assert!(catalog.link_updates(RecordId(1)).unwrap().is_empty());
    let entry = catalog.entry(3);
    let findings = catalog.practice().checker.check(&entry.record, &entry.mask, &catalog);
    let replaced = findings.iter().find(|it| it.rule == "deleted-target").unwrap();
    assert!(replaced.fix.is_none());
    assert_eq!(faults(&catalog, 1), ["001x links to 2, which is not the record that it means."]);
    assert_eq!(catalog.found("ERR=unfit-replacement"), [1]);
}

#[test]
fn a_link_that_an_undo_brings_back_means_the_record_that_it_meant_before() {
    let part = book("464 #1 $1 1").replace("$c m $d 0", "$c a $d 2");
    let part = part.replace("210 ## $a Ljubljana $c Schwentner $d 1902\n", "");
    let (catalog, _folder) = Catalog::temporary("si", &[&book(""), &part, &book("")]);
    let (mut batch, entry) = (catalog.batch(), catalog.entry(2));
    let moved = text::record(&catalog.text(2).replace("$1 1", "$1 3"));
    batch.put(entry.revision(), &moved, &entry.mask).unwrap();
    let change = batch.apply("", &mut |_| true).unwrap().change.unwrap();

    import_over(&catalog, 1, &book("").replace("Na klancu", "Hlapci"));
    catalog.undo(change, &mut |_| true).unwrap();
    assert_eq!(faults(&catalog, 2), ["4641 links to 1, which is not the record that it means."]);
    assert_eq!(catalog.found("ERR=wrong-target"), [2]);
}

//! A cataloguer's day at the form, key by key.

mod cards;
mod closed_fields;
mod cores;
mod findings;
mod follow;
mod links;
mod looks;
mod moving;
mod newer_version;
mod old_macros;
mod paste;
mod picture;
mod runs;
mod safety;
mod spelling;
mod suggestions;
mod text;
mod together;
mod typing;

use crate::codec::text::to_text;
use crate::record::RecordId;
use crate::tui::tests::Driver;

const CANKAR: &str = "000 ## $x 1
001 ## $a n $b x $c a
100 ## $b a $c slv $g ba
200 #1 $a Cankar $b Ivan $f 1876-1918";

const BOOK: &str = "000 ## $x 2
001 ## $a n $b a $c m $d 0 $7 ba
100 ## $b d $c 1902 $h slv $l ba
101 0# $a slv
102 ## $a svn
200 1# $a Na klancu $f Ivan Cankar
210 ## $a Ljubljana $c Slovenska matica $d 1902
675 ## $a 821.163.6 $c 821.163.6";

/// The empty form of a mask, over a catalogue of these records.
fn new(profile: &str, mask: &str, records: &[&str]) -> Driver {
    Driver::new(profile, records, |ctx| {
        let mask = ctx.practice.definitions.mask(mask).unwrap();
        super::open(ctx.store.new_record(mask.new_record(), mask), ctx);
        Ok(())
    })
}

/// The form of one of these records.
fn edit(id: i64, records: &[&str]) -> Driver {
    Driver::new("si", records, |ctx| {
        super::open(ctx.store.open(RecordId(id))?, ctx);
        Ok(())
    })
}

/// The form of the first record of a file.
fn edit_file(content: &str) -> Driver {
    Driver::on_file("si", content, |ctx| {
        super::open(ctx.store.require(RecordId(1))?, ctx);
        Ok(())
    })
}

/// The text form of a record as the catalogue has it; empty if it has none.
fn stored(driver: &Driver, id: i64) -> String {
    let opened = driver.app.ctx.store.open(RecordId(id));
    opened.map(|opened| to_text(&opened.record)).unwrap_or_default()
}

#[track_caller]
fn assert_stored(driver: &mut Driver, id: i64, lines: &str) {
    let text = stored(driver, id);
    assert!(
        text.contains(&format!("{lines}\n")),
        "{lines}\nis not in\n{text}\n{}",
        driver.screen()
    );
}

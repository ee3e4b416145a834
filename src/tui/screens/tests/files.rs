//! A file's list, and saving into a file that others also write.

use super::*;
use crate::catalog::Catalog;
use crate::store::Store;
use crate::tui::screens::file_list;

fn names() -> String {
    let faulty = person("Kette, Dragotin", "190 11 $a 187\n");
    [
        person("Murn, Josip", ""),
        "2?0 what is this\n".to_owned(),
        person("Kosovel, Srečko", ""),
        faulty,
    ]
    .join("\n")
}

impl Driver {
    fn file(&self) -> String {
        std::fs::read_to_string(self.folder.path().join("records")).unwrap()
    }

    fn someone_writes(&mut self, content: &str) -> &mut Self {
        std::fs::write(self.folder.path().join("records"), content).unwrap();
        self
    }
}

/// The third record is open, with its surname changed.
fn editing() -> Driver {
    let mut maska = Driver::on_file("si", &names(), file_list::open);
    maska.keys("3<Enter><Ctrl-G>200<Enter><End>j");
    maska
}

#[test]
fn the_list_counts_findings_and_names_damage() {
    let mut maska = Driver::on_file("si", &names(), file_list::open);
    maska
        .wait_for("4 records, 2 fatal")
        .keys("<F8>")
        .wait()
        .is_on("Damaged record")
        .shows("line 5");
    maska.keys("<Enter>").lacks("Entry element");
    maska.keys("<F8>").wait().is_on("Kette").is_on("F 1").shows("190$a");
    maska.keys("srecko").wait().is_on("Kosovel");
}

#[test]
fn marc21_is_listed_and_displayed_by_its_own_tags() {
    let book = "LDR 00000nam a2200000 i 4500\n100 1# $a Lee, Ann.\n245 10 $a Poems / $c Ann Lee.
260 ## $a Bled : $b Sava, $c 1990.\n700 1# $a Roe, Al.\n";
    let mut maska = Driver::on_file("si", &[book, book].join("\n"), file_list::open);
    maska.wait_for("2 records").is_on("Poems").shows("Bled : Sava, 1990");
}

#[test]
fn saving_changes_that_record_alone() {
    let mut maska = editing();
    maska.keys("<F2><F10>").is_on("Kosovelj");
    assert_eq!(maska.file(), names().replace("Kosovel", "Kosovelj"));
}

#[test]
fn a_fatal_finding_leaves_the_file_alone() {
    let mut maska = editing();
    maska.keys("<Ctrl-U><F2>").shows("Not saved");
    assert_eq!(maska.file(), names());
}

#[test]
fn what_someone_else_wrote_meanwhile_is_kept() {
    let theirs = format!(
        "{}\n{}",
        person("Aškerc, Anton", ""),
        names().replace("Srečko\n", "Srečko\n400 #1 $a Kos\n")
    );
    let mut maska = editing();
    maska.someone_writes(&theirs).keys("<F2>").shows("Someone else");
    assert_eq!(maska.file(), theirs.replace("Kosovel", "Kosovelj"));
}

#[test]
fn a_field_that_both_changed_is_not_overwritten() {
    let theirs = names()
        .replace("200 #1 $a Kosovel", "200 #0 $a Kosovel")
        .replace("$b Srečko", "$b Srečko $7 ba");
    let mut maska = editing();
    maska.someone_writes(&theirs).keys("<F2>").shows("Kosovelj").shows("7 ba");
    assert_eq!(maska.file(), theirs);
}

#[test]
fn a_record_that_was_taken_out_meanwhile_goes_to_the_end() {
    let mut maska = editing();
    maska.someone_writes(&person("Murn, Josip", "")).keys("<F2>").shows("no longer in it");
    assert_eq!(
        maska.file(),
        [person("Murn, Josip", ""), person("Kosovelj, Srečko", "")].join("\n")
    );
}

#[test]
fn a_book_that_was_moved_and_retitled_meanwhile_is_found_by_its_copy() {
    let ours = format!("{}996 #1 $f 7001\n", book("Finna", 1902, "$a Cankar"));
    let mut maska = Driver::on_file("si", &ours, file_list::open);
    maska.keys("<F5>300<Enter>Darilo");
    let theirs = [person("Murn, Josip", ""), ours.replace("Finna", "Fina")].join("\n");
    maska.someone_writes(&theirs).keys("<F2>").shows("Saved").lacks("no longer in it");
    assert_eq!(maska.file().replace("300 ## $a Darilo\n", ""), theirs);
    assert!(maska.file().contains("Darilo"));
}

#[test]
fn after_a_failed_write_the_edit_is_still_there_to_save() {
    let mut maska = editing();
    let path = maska.folder.path().join("records");
    std::fs::remove_file(&path).unwrap();
    std::fs::create_dir(&path).unwrap();
    maska.keys("<F2>").shows("! ").shows("Kosovelj");
    std::fs::remove_dir(&path).unwrap();
    maska.someone_writes(&names()).keys("<F2>");
    assert_eq!(maska.file(), names().replace("Kosovel", "Kosovelj"));
}

#[test]
fn a_draft_that_cannot_be_written_does_not_hide_a_failed_save() {
    let mut maska = Driver::on_file("si", &names(), file_list::open);
    let (records, data) = (maska.folder.path().join("records"), maska.folder.path().join("data"));
    std::fs::write(data, "in the way of the folder").unwrap();
    maska.keys("3<Enter><Ctrl-G>200<Enter><End>j").wait_for("The draft could not be written");
    std::fs::remove_file(&records).unwrap();
    std::fs::create_dir(&records).unwrap();
    maska.keys("<F2>").wait().shows("Not saved: ");
}

#[test]
fn a_deleted_record_can_be_brought_back() {
    let mut maska = Driver::on_file("si", &names(), file_list::open);
    maska.keys("4<Ctrl-D><Down><Enter>");
    assert!(!maska.file().contains("Kette"));
    maska.keys("<Ctrl-Z>").is_on("Kette");
    assert_eq!(maska.file(), names());
}

fn serial(issn: &str) -> String {
    format!("001 ## $a n $b a $c s $d 0 $7 ba\n011 ## $e {issn}\n200 1# $a Sodobnost\n")
}

/// It is electronic, so check 123 speaks only if its printed host is found.
const ARTICLE: &str = "001 ## $a n $b l $c a $d 2 $7 ba\n011 ## $a 0038-0482\n200 1# $a Pesem\n";

fn rules_broken(maska: &Driver, position: usize) -> Vec<String> {
    let ctx = &maska.app.ctx;
    let opened = ctx.store.require(RecordId(position as i64 + 1)).unwrap();
    let findings = ctx.practice.checker.check(
        &opened.record,
        &opened.mask,
        &*ctx.store.lookup_for(&opened.origin),
    );
    let rules = findings.iter().map(|finding| finding.rule.to_string());
    rules.filter(|rule| ["B123", "host-not-found"].contains(&rule.as_str())).collect()
}

#[test]
fn a_host_is_found_at_the_far_end_of_a_long_file() {
    let content = format!("{ARTICLE}\n{}{}", "200 1# $a A\n\n".repeat(25_000), serial("0038-0482"));
    assert_eq!(rules_broken(&Driver::on_file("si", &content, file_list::open), 0), ["B123"]);
}

#[test]
fn a_host_is_found_by_the_number_that_it_was_last_saved_with() {
    let content = format!("{ARTICLE}\n{}", serial("0023-2424"));
    let mut maska = Driver::on_file("si", &content, file_list::open);
    assert_eq!(rules_broken(&maska, 0), ["host-not-found"]);
    maska.keys("2<Enter><F5>011e<Enter><Ctrl-U>0038-0482<F2>").shows("Saved");
    assert_eq!(rules_broken(&maska, 0), ["B123"]);
    maska.keys("<Ctrl-U>0023-2424<F2>").shows("Saved");
    assert_eq!(rules_broken(&maska, 0), ["host-not-found"]);
}

#[test]
fn a_host_that_the_file_lacks_is_found_in_the_catalogue() {
    let mut maska = Driver::on_file("si", ARTICLE, file_list::open);
    let (catalog, _folder) = Catalog::temporary("si", &[&serial("0038-0482")]);
    let (path, practice) = (maska.folder.path().join("records"), catalog.practice().clone());
    maska.app.ctx.store = Store::of_file(&path, None, practice, Some(catalog.into())).unwrap();
    assert_eq!(rules_broken(&maska, 0), ["B123"]);
}

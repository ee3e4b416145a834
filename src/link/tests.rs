use std::collections::BTreeSet;
use std::sync::Arc;

use super::*;
use crate::codec::text::record;
use crate::practice::Practice;

const BOOK: &str = "000 ## $x 1\n001 ## $a n $b a $c m $7 ba\n";
const CANKAR: &str = "000 ## $x 17\n001 ## $a n $b x $c a\n200 #1 $a Cankar $b Ivan $f 1876-1918";
const NUSIC: &str = "000 ## $x 613\n001 ## $a n $b x $c a
    200 #1 $7 cb $a Нушић $b Бранислав\n200 #1 $7 ba $a Nušić $b Branislav";

fn practice() -> Arc<Practice> {
    Practice::built_in("sr")
}

/// Runs `work` on the last place for a link in the record.
fn last_slot<T>(text: &str, work: impl FnOnce(&LinkField) -> T) -> T {
    let (practice, record) = (practice(), record(text));
    let mask = practice.definitions.mask_for(&record);
    work(&practice.links.link_fields(&record, mask).last().unwrap())
}

#[track_caller]
fn assert_fills(start: &str, field: &str, target: &str, expected: &str) {
    let text = format!("{start}{field}");
    let mut linked = record(&text);
    linked.apply(last_slot(&text, |link_field| link_field.fill(&record(target))).unwrap());
    assert_eq!(linked, record(&format!("{start}{expected}")));
    assert!(!last_slot(&format!("{start}{expected}"), |link_field| link_field
        .is_stale(&record(target))));
}

/// The table of COMARC/A and COMARC/B fields in the introduction to COMARC/A: a heading, the fields
/// that use it, and those that do so embedded in a 4XX.
const MANUALS_TABLE: [(&str, &str, &str); 9] = [
    ("200", "700 701 702 600", "700 701 702"),
    ("210", "710 711 712 601", "710 711"),
    ("215", "710 711 712 607", "710 711"),
    ("220", "602", ""),
    ("230", "500 605", "500"),
    ("240", "604", ""),
    ("243", "604", ""),
    ("250", "606 608", ""),
    ("280", "606 609", ""),
];

/// Whether the record's last field takes a link to a record with this heading field.
fn takes(start: &str, heading: &str) -> bool {
    let (practice, linking) = (practice(), record(&format!("{start} $a na")));
    let target = record(&format!("000 ## $x 5\n{heading} ## $a Name"));
    let last = linking.fields.len() - 1;
    let cursor = linking.fields[last].subfields.len() - 1;
    let link_field =
        practice.links.at(&linking, practice.definitions.mask_for(&linking), last, Some(cursor));
    let edit = link_field
        .filter(|link_field| link_field.link.copies_heading())
        .and_then(|link_field| link_field.fill(&target));
    let Some(Edit::ReplaceField { new, .. }) = edit else { return false };
    assert!(crate::compare::field_text(&new).ends_with(" $3 5 $a Name"), "{start}");
    true
}

#[test]
fn a_book_links_by_the_pairs_in_the_manuals_table_and_by_no_others() {
    for (heading, own, embedded) in MANUALS_TABLE {
        let taking = |start: &dyn Fn(usize) -> String| {
            let tags = (500..800).filter(|&tag| takes(&start(tag), heading));
            tags.map(|tag| tag.to_string()).collect::<BTreeSet<_>>()
        };
        let listed = |tags: &str| tags.split_whitespace().map(str::to_owned).collect();
        assert_eq!(taking(&|tag| format!("{BOOK}{tag} ##")), listed(own), "{heading}");
        assert_eq!(
            taking(&|tag| format!("{BOOK}423 #1 $1 {tag}##")),
            listed(embedded),
            "{heading}"
        );
    }
}

#[test]
fn each_kind_of_heading_links_as_a_related_and_as_a_parallel_one() {
    for (heading, ..) in MANUALS_TABLE {
        for block in [5, 7] {
            assert!(takes(&format!("001 ## $b x\n{block}{} ##", &heading[1..]), heading));
        }
    }
}

#[test]
fn a_field_keeps_its_relators_and_subdivisions() {
    let filled = "702 21 $3 17 $a Cankar $b Ivan $f 1876-1918 $4 730";
    assert_fills(BOOK, "702 20 $a cank $c x $4 730", CANKAR, filled);
    let topic = "000 ## $x 8\n152 ## $b sgc\n250 ## $a Ptice $x Selitev";
    let filled = "606 ## $3 8 $a Ptice $x Selitev $y Slovenija $w Atlasi $2 SGC";
    assert_fills(BOOK, "606 ## $a pti $y Slovenija $w Atlasi $2 lc", topic, filled);
    assert_fills(BOOK, filled, topic, filled);
}

#[test]
fn parallel_headings_are_matched_by_script() {
    assert_fills(BOOK, "700 #1 $a n", NUSIC, "700 #1 $3 613 $a Nušić $b Branislav $s ba");
    assert_fills(BOOK, "700 #1 $a n $s ca", NUSIC, "700 #1 $3 613 $a Нушић $b Бранислав $s cb");
    let person = "001 ## $b x $c a\n100 ## $g cb\n";
    assert_fills(person, "500 #1 $5 f $a", NUSIC, "500 #1 $3 613 $5 f $7 cb $a Нушић $b Бранислав");

    let (practice, mut book) = (practice(), record(&format!("{BOOK}600 #1 $3 613 $a Нуша")));
    let mask = practice.definitions.mask_for(&book);
    let refresh =
        |link_field: &LinkField| link_field.refresh(&record(NUSIC), &LinkHistory::default());
    assert!(!practice.links.change_links(&mut book, mask, refresh).is_empty());
    assert_eq!(book, record(&format!("{BOOK}600 #1 $3 613 $a Нушић $b Бранислав")));
    assert!(practice.links.change_links(&mut book, mask, refresh).is_empty());
}

/// Moves the links from `old` to Cankar. Returns whether any moved.
fn redirect(linking: &mut Record, old: &Record) -> bool {
    let practice = practice();
    let mask = practice.definitions.mask_for(linking);
    let relink = |link_field: &LinkField| {
        (link_field.id() == old.id())
            .then(|| link_field.relink(old, &record(CANKAR), &LinkHistory::default()))?
    };
    !practice.links.change_links(linking, mask, relink).is_empty()
}

#[test]
fn a_part_takes_its_hosts_id_or_issn() {
    let article = "001 ## $b a $c a\n";
    assert_fills(article, "464 #1 $1", "000 ## $x 40\n200 1# $a Zbornik", "464 #1 $1 40");
    let serial = "000 ## $x 41\n011 ## $e 0353-6521";
    assert_fills(article, "011 ## $a", serial, "011 ## $a 0353-6521");
    assert!(last_slot(&format!("{article}011 ## $a 0353-6521"), |link_field| link_field
        .id()
        .is_none()));
}

#[test]
fn a_number_in_another_system_is_no_link() {
    let id = |field: &str| {
        last_slot(&format!("{BOOK}{field}"), |link_field| link_field.id().map(str::to_owned))
    };
    assert_eq!(id("606 ## $3 85 $a Carnival $2 lc"), None);
    assert_eq!(id("606 ## $3 85 $a Pust $2 sgc"), Some("85".into()));
}

#[test]
fn links_move_to_a_replacement_also_in_embedded_fields() {
    let practice = practice();
    let old = record("000 ## $x 9\n001 ## $a d $b x $c a $x 17\n200 #0 $a Ivan");
    let mut book =
        record(&format!("{BOOK}423 #1 $1 700#0 $3 9 $a Ivan $1 702#0 $3 9 $a Ivan $4 440"));
    assert_eq!(practice.links.successor(&old, book.id()), Successor::One("17"));
    assert!(redirect(&mut book, &old));
    let name = "$3 17 $a Cankar $b Ivan $f 1876-1918";
    let moved = format!("{BOOK}423 #1 $1 700 1 {name} $9 9 $1 702 1 {name} $4 440 $9 9");
    assert_eq!(book, record(&moved));
}

#[test]
fn field_990_moves_only_the_records_that_it_lists() {
    let links = &practice().links;
    let standing = record("001 ## $a c $b x\n990 ## $a 20240101 $b 1 $b 2 $n 30");
    assert_eq!(links.successor(&standing, Some("2")), Successor::One("30"));
    assert_eq!(links.successor(&standing, Some("3")), Successor::Same);
    let split = record("001 ## $a r $b x $x 30, 31");
    assert_eq!(links.successor(&split, Some("3")), Successor::Undecided(vec!["30", "31"]));
}

#[test]
fn a_broader_term_is_answered_by_a_narrower_one() {
    let own = "000 ## $x 1\n001 ## $b x $c j\n250 ## $a Ornitologi\n550 ## $3 2 $5 g $a Zoologi";
    let start = "000 ## $x 2\n001 ## $b x $c j\n250 ## $a Zoologi\n";
    let (practice, target) = (practice(), record(start));
    let mask = practice.definitions.mask_for(&target);
    last_slot(own, |link_field| {
        assert!(link_field.is_broader() && !link_field.is_reciprocated_by(&target, mask));
        assert!(
            link_field.is_reciprocated_by(&record(&format!("{start}550 ## $3 1 $5 h $a O")), mask)
        );
        assert!(
            !link_field.is_reciprocated_by(&record(&format!("{start}550 ## $3 1 $5 g $a O")), mask)
        );
    });
}

#[test]
fn a_new_authority_record_starts_from_the_typed_heading() {
    let new =
        last_slot(&format!("{BOOK}701 #0 $a Prežihov Voranc $f 1893-1950 $4 070"), |link_field| {
            assert_eq!(link_field.masks()[0].name, "conor/PN");
            link_field.new_target(link_field.masks()[0], "").without_empty_subfields()
        });
    let (_, heading) = new.fields_matching(Tag::of(b"200")).next().unwrap();
    assert!(crate::compare::field_text(heading).ends_with("$a Prežihov Voranc $f 1893-1950"));
    assert_eq!(heading.indicators[1], '0');
}

#[test]
fn a_link_leaves_what_the_book_adds_to_a_place_or_a_work() {
    let place = "000 ## $x 8\n215 ## $a Slovenija";
    assert_fills(BOOK, "710 01 $a Slo $b Vlada", place, "710 01 $3 8 $a Slovenija $b Vlada");
    let (work, book) =
        ("000 ## $x 8\n230 ## $a Biblia", "500 00 $a Bib $m slovenski jezik $k 1584");
    assert_fills(BOOK, book, work, "500 00 $3 8 $a Biblia $m slovenski jezik $k 1584");
    assert_fills(BOOK, book, &format!("{work} $m slov."), "500 00 $3 8 $a Biblia $m slov. $k 1584");
}

#[test]
fn a_variant_moves_with_its_heading_and_no_link_moves_to_its_own_record() {
    let old = record("000 ## $x 9\n001 ## $a d $b x $c a $x 17\n200 #0 $a Ivan");
    let moved = |text: String| {
        let mut linking = record(&text);
        redirect(&mut linking, &old).then_some(linking)
    };
    let book = moved(format!("{BOOK}700 #0 $3 9 $a Ivan\n900 #0 $3 9 $a Trošan")).unwrap();
    assert_eq!(book.value(Tag::of(b"900"), SubfieldCode::new('3')), Some("17"));
    assert_eq!(moved(format!("{CANKAR}\n500 #0 $3 9 $a Ivan")), None);
}

fn named(text: &str) -> Vec<i64> {
    let (practice, record) = (practice(), record(text));
    let mask = practice.definitions.mask_for(&record);
    practice.links.named_ids(&record, mask).map(|id| id.0).collect()
}

#[test]
fn every_subfield_that_holds_an_id_is_known() {
    let book = "000 ## $x 99\n001 ## $a d $b a $c a $x 1\n011 ## $a 1234\n\
        423 #1 $1 2001 $a 77 $1 700#1 $3 2 $a Kos $9 3\n464 #1 $1 4\n501 0# $3 5\n\
        606 ## $3 6 $a Ptice $9 7\n606 ## $3 85 $a Birds $2 lc $9 86\n607 ## $3 8 $9 9\n\
        620 ## $3 10\n710 02 $3 11 $3 12\n900 #1 $3 13 $9 slv\n910 02 $3 14\n996 #1 $f 87 $3 88";
    assert_eq!(named(book), Vec::from_iter(1..=14));
    let name = "001 ## $a r $b x $c a $x 1, 2;3\n400 #1 $3 4\n500 #1 $3 5\n700 #1 $3 6\n\
        700 #1 $2 lc $3 85\n950 ## $3 7\n990 ## $a 20240101 $b 8 $b 9 $n 10";
    assert_eq!(named(name), Vec::from_iter(1..=10));
}

#[test]
fn renumbering_keeps_the_rest_of_a_list() {
    let (practice, mut split) = (practice(), record("001 ## $a r $b x $c a $x 5, 6; 7"));
    let mask = practice.definitions.mask_for(&split);
    let new_id = |it: &NamedId| (it.id.0 != 6).then_some(crate::record::RecordId(it.id.0 * 100));
    practice.links.renumber(&mut split, mask, new_id);
    assert_eq!(split, record("001 ## $a r $b x $c a $x 500, 6; 700"));
}

fn dropped(before: &str, after: Option<&str>) -> Dropped {
    let whole = |fields: &str| record(&format!("{BOOK}{fields}"));
    let (practice, before) = (practice(), whole(before));
    let mask = practice.definitions.mask_for(&before);
    Dropped::between(&before, after.map(whole).as_ref(), mask, &practice.links)
}

#[test]
fn what_a_change_drops_is_counted_and_added_up() {
    let before = "300 ## $a A\n300 ## $a B\n700 #1 $3 2 $a Kos\n996 #1 $f 11\n996 #1 $f 12";
    let mut sum = dropped(before, Some("700 #1 $a Kos\n996 #1 $f 12"));
    sum += &dropped("606 ## $3 5 $a Ptice\n997 #1 $f 13", None);
    let expected = [
        "Holdings dropped: 2.",
        "Inventory numbers dropped: 11, 13.",
        "Fields dropped: 4 (001, 2 x 300, 606).",
        "Links dropped: 2.",
    ];
    assert_eq!(sum.sentences(), expected);
}

#[test]
fn an_edited_or_retagged_field_is_not_dropped_but_an_overwritten_inventory_number_is_named() {
    let before = "300 ## $a A\n701 #1 $3 2 $a Kos\n996 #1 $d f1 $f 11";
    assert!(
        dropped(before, Some("300 ## $a B\n702 #1 $3 2 $a Kos\n996 #1 $d f2 $f 11")).is_empty()
    );
    let changed = dropped(before, Some("300 ## $a A\n701 #1 $3 3 $a Kos\n996 #1 $d f1 $f 12"));
    let expected = ["Inventory numbers dropped: 11.", "Links changed to another record: 1."];
    assert_eq!(changed.sentences(), expected);
}

#[test]
fn subfields_that_go_from_holdings_are_named() {
    let before = "996 #1 $d II 45 $f 11 $o 20200101\n996 #1 $d II 46 $f 12\n996 #1 $d II 47 $f 13";
    let changed = dropped(before, Some("996 #1 $f 13\n996 #1 $d II 45 $f 11"));
    let expected = [
        "Holdings dropped: 1.",
        "Inventory numbers dropped: 12.",
        "Subfields dropped from holdings: 2 (996o 20200101; 996d II 47).",
    ];
    assert_eq!(changed.sentences(), expected);
}

#[test]
fn a_name_that_gives_way_to_another_is_named_and_a_corrected_linked_one_is_not() {
    let before = "700 #1 $3 2 $a Cankr\n701 #1 $a Murn\n702 #1 $a Kos $b Ana $4 730";
    let after = "700 #1 $3 2 $a Cankar\n701 #1 $a Murn $b Josip\n702 #1 $a Novak $b Eva $4 730";
    let expected = ["Headings that gave way to others: 1 (702 Kos Ana)."];
    assert_eq!(dropped(before, Some(after)).sentences(), expected);
}

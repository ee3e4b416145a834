//! The editor without a screen: this record, these moves, that record.

use super::Direction::{Back, Forward};
use super::*;
use crate::check::NoLookup;
use crate::codec::text::{record, to_text};
use crate::record::SubfieldCode;
use crate::tui::tests::TextInput;

const PERSON: &str = "001 ## $a n $b x $c a\n100 ## $b a $c slv $g ba\n";
const BOOK: &str = "001 ## $a n $b a $c m $d 0 $7 ba\n200 1# $a Pesmi\n";

fn open(profile: &str, text: &str) -> Editor {
    let (practice, record) = (Practice::built_in(profile), record(text));
    Editor::open(&practice, practice.definitions.mask_for(&record), record.clone())
}

fn tag(text: &str) -> Tag {
    text.parse().unwrap()
}

fn code(code: char) -> SubfieldCode {
    SubfieldCode::new(code)
}

fn type_keys(editor: &mut Editor, text: &str) {
    for letter in text.chars() {
        editor.type_text(&mut TextInput::default(), &letter.to_string()).unwrap();
        editor.check(&NoLookup);
    }
}

/// The saved text of the fields with this tag.
fn saved(editor: &Editor, wanted: &str) -> String {
    let text = to_text(&editor.finished());
    text.lines().filter(|line| line.starts_with(wanted)).collect::<Vec<_>>().join("\n")
}

#[test]
fn an_accent_typed_after_its_letter_is_stored_composed() {
    let mut editor = open("si", &format!("{PERSON}200 #1 $a Z"));
    type_keys(&mut editor, "upanc\u{30c}ic\u{30c}");
    assert_eq!(saved(&editor, "200"), "200 #1 $a Zupančič");
}

#[test]
fn a_letter_and_its_accent_are_crossed_and_erased_together() {
    let mut editor = open("si", &format!("{PERSON}200 #1 $a c\u{30c}as\u{30c}x\u{301}"));
    editor.delete_text(&mut TextInput::default(), Back, TextUnit::Letter).unwrap();
    editor.move_in_text(&mut TextInput::default(), Back, TextUnit::Edge);
    editor.move_in_text(&mut TextInput::default(), Forward, TextUnit::Letter);
    assert_eq!(editor.cursor().offset, "c\u{30c}".len());
    editor.move_in_text(&mut TextInput::default(), Forward, TextUnit::Letter);
    editor.delete_text(&mut TextInput::default(), Forward, TextUnit::Letter).unwrap();
    assert_eq!(editor.value_row().unwrap().text, "c\u{30c}a");
}

#[test]
fn undo_takes_back_a_word_at_a_time() {
    let mut editor = open("si", &format!("{PERSON}200 #1 $a Kobilca"));
    editor.add_subfield(code('b')).unwrap();
    type_keys(&mut editor, "Ivana Marija");
    editor.undo().unwrap();
    assert_eq!(editor.value_row().unwrap().text, "Ivana ");
    editor.undo().unwrap();
    editor.undo().unwrap();
    assert!(!editor.is_touched());
    assert!(editor.undo().is_err());
}

#[test]
fn spaces_typed_at_the_edges_go_and_stored_ones_stay() {
    let mut editor = open("si", &format!("{PERSON}200 #1 $a Kobilca{{space}} $b Iva"));
    editor.move_to_row(Forward);
    type_keys(&mut editor, "na ");
    editor.move_to_row(Back);
    assert_eq!(saved(&editor, "200"), "200 #1 $a Kobilca{space} $b Ivana");
}

#[test]
fn undo_after_the_first_save_leaves_the_id_alone() {
    let mut editor = open("si", &format!("{PERSON}200 #1 $a Kob"));
    type_keys(&mut editor, "ilca");
    let mut stored = editor.finished();
    stored.set_id(crate::record::RecordId(7));
    editor.saved_as(&stored);
    assert!(!editor.is_changed());
    editor.undo().unwrap();
    assert_eq!(editor.finished(), record(&format!("000 ## $x 7\n{PERSON}200 #1 $a Kob")));
    assert!(editor.is_changed());
}

#[test]
fn a_new_subfield_takes_its_usual_place_and_a_repeated_one_follows_the_cursor() {
    let mut editor = open("si", &format!("{BOOK}210 ## $a Ljubljana $d 1950"));
    editor.add_subfield_to(tag("210"), code('c')).unwrap();
    type_keys(&mut editor, "DZS");
    editor.add_subfield(code('a')).unwrap();
    type_keys(&mut editor, "Trst");
    assert_eq!(saved(&editor, "210"), "210 ## $a Ljubljana $c DZS $a Trst $d 1950");
}

#[test]
fn an_embedded_field_is_added_moved_and_deleted_whole() {
    let mut editor = open("si", BOOK);
    editor.add_field(tag("423")).unwrap();
    type_keys(&mut editor, "200Balade");
    editor.embed_field(tag("700")).unwrap();
    type_keys(&mut editor, "Aškerc");
    editor.embed_field(tag("215")).unwrap();
    let inner = |editor: &Editor| {
        let record = editor.finished();
        let (_, field) = record.fields_matching(tag("423")).next().unwrap();
        let inner = field.embedded().filter_map(|inner| inner.to_field(field));
        inner.map(|it| format!("{} {}", it.tag, it.subfields[0].value)).collect::<Vec<_>>()
    };
    assert_eq!(inner(&editor), ["200 Balade", "700 Aškerc"]);
    editor.delete_field().unwrap();
    editor.move_field(Back).unwrap();
    assert_eq!(inner(&editor), ["700 Aškerc", "200 Balade"]);
    editor.delete_field().unwrap();
    assert_eq!(inner(&editor), ["200 Balade"]);
}

#[test]
fn a_shelf_mark_is_typed_element_by_element() {
    let mut editor = open("si", &format!("{BOOK}996 #1 $d \\n1234 $f 1"));
    editor.enter_field(2);
    editor.add_element(code('d'), code('l')).unwrap();
    type_keys(&mut editor, "Č");
    assert!(editor.type_text(&mut TextInput::default(), "\\").is_err());
    editor.add_element(code('d'), code('d')).unwrap();
    type_keys(&mut editor, "2");
    assert_eq!(saved(&editor, "996"), r"996 #1 $d \lČ\n1234\d2 $f 1");
}

#[test]
fn a_shelf_mark_that_is_not_in_elements_stays_plain_text() {
    let mut editor = open("si", &format!("{BOOK}996 #1 $d II 123\\\\4"));
    editor.enter_field(2);
    assert_eq!(editor.value_row().unwrap().text, r"II 123\\4");
}

#[test]
fn the_acquisition_indicator_comes_and_goes_as_the_years_are_typed() {
    let serial = "001 ## $a n $b a $c s $d 0 $7 ba\n200 1# $a Sodobnost\n998 ## $b 50001 $k 1963";
    let mut editor = open("si", serial);
    editor.go(Location { field: 2, part: FieldPart::Subfield(1) });
    type_keys(&mut editor, "-");
    assert_eq!(editor.field().unwrap().value(code('e')), Some("o"));
    assert!(!editor.take_notices().is_empty());
    type_keys(&mut editor, "1970");
    assert_eq!(saved(&editor, "998"), "998 ## $b 50001 $k 1963-1970");
}

#[test]
fn a_long_record_catches_up_with_the_same_findings_as_a_fresh_check() {
    let holdings: String = (0..60).map(|n| format!("997 01 $f {n} $p ~\n")).collect();
    let mut editor = open("si", &format!("{}{holdings}", BOOK.replace("$c m", "$c s")));
    editor.check(&NoLookup);
    editor.enter_field(40);
    type_keys(&mut editor, "00000000000000000000");
    let found = |editor: &Editor| {
        let all =
            editor.findings().iter().map(|it| format!("{:?} {}", it.location, it.finding.message));
        all.collect::<std::collections::BTreeSet<_>>()
    };
    assert!(editor.has_unchecked_changes());
    let (at_once, shown) = (found(&editor), editor.display().to_vec());
    editor.finish_check(&NoLookup);
    assert!(editor.findings().iter().any(|it| it.location == Some(editor.cursor().location)));
    assert_eq!((at_once, shown.as_slice()), (found(&editor), editor.display()));
}

#[test]
fn a_cyrillic_heading_has_one_latin_parallel() {
    let mut editor = open("sr", &format!("{PERSON}200 #1 $a Његош $b Петар $d II"));
    let heading = editor.parallel_heading().unwrap();
    assert!(!heading.needs_review);
    editor.add_parallel(&heading, 0).unwrap();
    assert_eq!(
        saved(&editor, "200"),
        "200 #1 $7 cb $a Његош $b Петар $d II\n200 #1 $7 ba $a Njegoš $b Petar $d II"
    );
    let again = editor.parallel_heading().unwrap();
    assert!(editor.add_parallel(&again, 0).is_err());
}

#[test]
fn a_latin_heading_offers_each_reading_of_its_pairs() {
    let mut editor = open("sr", &format!("{PERSON}200 #1 $a Tanjug $d II"));
    let heading = editor.parallel_heading().unwrap();
    let readings = heading.readings.iter().map(crate::compare::field_text).collect::<Vec<_>>();
    assert_eq!(readings, ["#1 $7 cb $a Тањуг $d II", "#1 $7 cb $a Танјуг $d II"]);
    assert!(open("si", &format!("{PERSON}200 #1 $a Tanjug")).parallel_heading().is_err());
}

#[test]
fn a_copy_leaves_out_what_names_one_publication_or_one_copy() {
    let original = "000 ## $x 5\n001 ## $a c $b a $c m $d 0 $e 77 $7 ba\n010 ## $a 0-306-40615-2\n\
        017 ## $a 10.1000/1 $2 doi\n020 ## $a SI $b 1\n021 ## $a SI $b 2\n200 1# $a Pesmi\n\
        316 ## $a Posvetilo\n317 ## $a Dar avtorja\n700 #1 $3 2 $a Kette $4 070 $9 1\n\
        702 #1 $a Murn $4 390 $5 50001\n996 #1 $f 100001";
    let copy = open("si", original).copy_without_identity().unwrap().without_empty_subfields();
    assert_eq!(copy, record(&format!("{BOOK}700 #1 $3 2 $a Kette $4 070")));
}

#[test]
fn whatever_is_done_can_be_undone_and_done_again() {
    let start = "000 ## $x 3\n001 ## $a n $b a $c s $d 0 $7 ba\n200 1# $a Glasnik\n\
                 423 #1 $1 2001# $a Dodatek $1 7x $1 700#1 $a Novak\n\
                 996 #1 $d lČ\\f2 $f 1\n996 #1 $d ?\n998 ## $k 1990\nABC 12 $? x";
    for seed in 0..40 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut editor = open("si", start);
        let mut copied = Vec::new();
        for _ in 0..120 {
            let way = if random.bool() { Forward } else { Back };
            let unit = random.choice([TextUnit::Letter, TextUnit::Word, TextUnit::Edge]).unwrap();
            let any_tag = tag(random.choice(["200", "423", "700", "996", "998"]).unwrap());
            let any_code = code(random.choice(['1', 'a', 'd', 'k']).unwrap());
            let text = random.choice(["a", "2", "0", " ", "-", "\u{30c}", "日", "\\"]).unwrap();
            match random.u8(..27) {
                0..=2 => editor.move_to_row(way),
                3 => editor.move_in_text(&mut TextInput::default(), way, unit),
                4 => editor.go_to_indicators(),
                5 => editor.toggle_fold(),
                6 => editor.go_to_edge(way),
                7 => drop(editor.delete_text(&mut TextInput::default(), way, unit)),
                8 => drop(editor.add_field(any_tag)),
                9 => drop(editor.add_subfield(any_code)),
                10 => drop(editor.repeat_field()),
                11 => drop(editor.repeat_subfield()),
                12 => drop(editor.delete_field()),
                13 => drop(editor.delete_subfield()),
                14 => drop(editor.move_field(way)),
                15 => drop(editor.move_subfield(way)),
                16 => copied = editor.copy_fields().unwrap_or(copied),
                17 => drop(editor.paste_fields(&copied)),
                18 => drop(editor.undo()),
                19 => drop(editor.redo()),
                20 => {
                    editor.check_fully(&NoLookup);
                    drop(if random.bool() {
                        editor.move_to_finding(way)
                    } else {
                        editor.apply_fix()
                    });
                }
                _ => drop(editor.type_text(&mut TextInput::default(), text)),
            }
            editor.check(&NoLookup);
        }
        let end = editor.record().clone();
        let steps = std::iter::from_fn(|| editor.undo().ok()).count();
        assert_eq!(editor.record(), &record(start), "seed {seed}");
        (0..steps).for_each(|_| editor.redo().unwrap());
        assert_eq!(editor.record(), &end, "seed {seed}");
    }
}

#[test]
fn closed_years_typed_key_by_key_leave_a_wanted_year_alone() {
    let mut editor = open("si", &format!("{BOOK}998 ## $e 2027"));
    editor.add_subfield_to(tag("998"), code('k')).unwrap();
    type_keys(&mut editor, "1990-");
    assert_eq!(saved(&editor, "998"), "998 ## $e o $k 1990-");
    type_keys(&mut editor, "1995");
    assert_eq!(saved(&editor, "998"), "998 ## $e 2027 $k 1990-1995");
    editor.undo().unwrap();
    assert_eq!(saved(&editor, "998"), "998 ## $e 2027");
}

#[test]
fn an_embedded_tag_may_be_typed_with_its_indicators_or_without() {
    for (typed, expected) in [
        ("2000 Prilog", "$1 2000{space} $a Prilog"),
        ("200Prilog", "$1 2001{space} $a Prilog"),
        ("2001984 i druge", "$1 2001{space} $a 1984 i druge"),
        ("2000. poglavje", "$1 2001{space} $a 0. poglavje"),
        ("700 0Sava", "$1 700 0 $a Sava"),
    ] {
        let mut editor = open("si", BOOK);
        editor.add_field(tag("421")).unwrap();
        type_keys(&mut editor, typed);
        assert!(saved(&editor, "421").contains(expected), "{}", saved(&editor, "421"));
    }
}

#[test]
fn a_record_moved_to_another_database_says_so_in_its_content() {
    let practice = Practice::built_in("si");
    let mask = |name| practice.definitions.mask(name).unwrap();
    for (from, to) in [("conor/CB", "sgc/CB"), ("sgc/CB", "conor/CB")] {
        let mut editor = Editor::open(&practice, mask(from), mask(from).new_record());
        editor.change_mask(mask(to)).unwrap();
        assert_eq!(practice.definitions.mask_for(&editor.finished()).name, to);
    }
}

#[test]
fn roman_numerals_and_foreign_words_stay_latin_in_a_parallel_heading() {
    let mut editor = open("sr", &format!("{PERSON}200 #1 $a Luj XIV $c kralj iz Wiena"));
    let heading = editor.parallel_heading().unwrap();
    let first = crate::compare::field_text(&heading.readings[0]);
    assert_eq!(first, "#1 $7 cb $a Луј XIV $c краљ из Wiena");
}

#[test]
fn a_corrected_heading_replaces_its_parallel_after_review() {
    let headings = "200 #1 $7 cb $a Нушић\n200 #1 $7 ba $a Nusic";
    let mut editor = open("sr", &format!("{PERSON}{headings}"));
    let heading = editor.parallel_heading().unwrap();
    assert!(heading.needs_review);
    editor.add_parallel(&heading, 0).unwrap();
    assert_eq!(saved(&editor, "200"), "200 #1 $7 cb $a Нушић\n200 #1 $7 ba $a Nušić");
}

#[test]
fn changing_the_mask_brings_back_no_default_that_was_left_out() {
    let mut editor = open("si", &format!("{BOOK}100 ## $c 1999"));
    editor.change_mask(Practice::built_in("si").definitions.mask("N").unwrap()).unwrap();
    assert_eq!(saved(&editor, "100"), "100 ## $c 1999");
}

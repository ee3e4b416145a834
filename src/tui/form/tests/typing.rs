//! Entering and changing records.

use super::*;

#[test]
fn an_empty_record_is_refused_until_what_it_requires_is_typed() {
    let mut driver = new("si", "PN", &[]);
    driver.shows("F 0").shows("Still to fill in: 100$b, 200$a");
    driver.keys("<F2>").shows("Not saved: 100$b").shows("F 2");
    driver.keys("a<F2>").shows("Not saved: 200$a");
    assert_eq!(stored(&driver, 1), "");
    driver.keys("Cankar<Tab>Ivan<Enter>1876-1918").shows("Cankar, Ivan, 1876-1918");
    driver.keys("<F2>").shows("Saved as record 1.").lacks("*");
    assert_stored(&mut driver, 1, "100 ## $b a $c slv $g ba");
    assert_stored(&mut driver, 1, "200 #1 $a Cankar $b Ivan $f 1876-1918");
    assert!(!stored(&driver, 1).contains("400"));
    assert!(driver.keys("<F10>").has_ended());
}

#[test]
fn each_authority_mask_refuses_an_empty_record_and_saves_a_filled_one() {
    let reference = "<F5>310a<Enter>Glej<F6>b<Enter>Kras";
    let filled = [
        ("conor/PN", "200a", ""),
        ("conor/CB", "210a", ""),
        ("sgc/PN", "200a", "<F5>120a<Enter>b<Tab>a"),
        ("sgc/CB", "210a", ""),
        ("sgc/GN", "215a", ""),
        ("sgc/FN", "220a", ""),
        ("sgc/UT", "230a", ""),
        ("sgc/NT", "240a", "<Tab>Pesmi"),
        ("sgc/ET", "243a", "<Tab>Ustava"),
        ("sgc/TN", "250a", ""),
        ("sgc/FS", "280a", ""),
        ("sgc/CBR", "210a", reference),
        ("sgc/GNR", "215a", reference),
        ("sgc/TNR", "250a", reference),
        ("sgc/FSR", "280a", reference),
        ("sgc/GER", "250a", "<F5>320a<Enter>Imena gora so pod lastnim imenom."),
    ];
    for (mask, heading, rest) in filled {
        let mut driver = new("si", mask, &[]);
        driver.keys("<F2>").shows("Not saved");
        assert_eq!(stored(&driver, 1), "", "{mask}");
        let status = if mask.ends_with('R') { "x" } else { "a" };
        driver.keys(&format!("<F5>100b<Enter>{status}<F5>{heading}<Enter>Triglav{rest}<F2>"));
        driver.shows("Saved as record 1.");
        assert_eq!(driver.app.ctx.store.open(RecordId(1)).unwrap().mask.name, mask);
        assert!(stored(&driver, 1).contains("$a Triglav"), "{mask}");
    }
}

#[test]
fn a_required_subfield_is_a_fault_only_once_it_has_been_passed() {
    new("si", "PN", &[]).shows("F 0").keys("<Tab>").shows("F 1").shows("Still to fill in: 200$a");
}

#[test]
fn a_finding_comes_and_goes_with_each_key() {
    let mut driver = edit(1, &[CANKAR]);
    driver.keys("<F5>190<Enter>187").shows("F 190$a").keys("6").lacks("F 190$a");
}

#[test]
fn one_who_knows_the_tags_needs_no_list() {
    let mut driver = edit(1, &[CANKAR]);
    driver.keys("<F5>400<Enter>Trošan<Ctrl-T>0<F6>5<Enter>e<Ctrl-R>Saveljev<Tab>Ivan<F2>");
    assert_stored(&mut driver, 1, "400 #0 $5 e $a Trošan\n400 #1 $a Saveljev $b Ivan");
}

#[test]
fn the_pickers_offer_only_what_the_mask_allows() {
    let mut driver = edit(1, &[CANKAR]);
    driver.keys("<F5>210").shows("0/").keys("<Esc><F6>7").shows("0/");
}

#[test]
fn a_code_is_found_by_its_label_and_typed_over() {
    let mut driver = edit(1, &[CANKAR]);
    driver.keys("<F5>101<Enter>germ<F4><Enter>").shows("a ger German");
    driver.keys("<Shift-Tab><Tab>ita").shows("a ita Italian");
}

#[test]
fn a_word_typed_on_an_indicator_changes_nothing() {
    let mut driver = edit(1, &[CANKAR]);
    driver.keys("<Up>Ivan").shows("This is an indicator").shows("200 #1").lacks("*");
}

#[test]
fn what_the_mask_does_not_know_is_shown_and_kept_in_its_place() {
    let text = CANKAR.replace("200 #1", "999 12 $q local\n200 #1") + "\n";
    let mut driver = edit_file(&text);
    driver.shows("999 12").shows("local").keys("<Ctrl-G>200<Enter>jev<F2>").shows("Saved.");
    let written = std::fs::read_to_string(driver.folder.path().join("records")).unwrap();
    assert_eq!(written, text.replace("Cankar", "Cankarjev"));
}

#[test]
fn a_missing_field_is_added_on_the_way_to_its_finding() {
    let mut driver = edit(1, &[&CANKAR.replace("100 ## $b a $c slv $g ba\n", "")]);
    driver.keys("<F8>a<F2>");
    assert_stored(&mut driver, 1, "100 ## $b a $c slv $g ba");
}

#[test]
fn a_fix_is_offered_applied_and_undone() {
    let mut driver = edit(1, &[&CANKAR.replace("Cankar", "C\u{430}nkar")]);
    driver.shows("F9").keys("<F9>").shows("Cankar, Ivan").keys("<Ctrl-Z>").lacks("Cankar, Ivan");
}

#[test]
fn closing_asks_only_when_something_would_be_lost() {
    assert!(edit(1, &[CANKAR]).keys("x<Backspace><F5>400<Enter><F10>").has_ended());
    let mut driver = edit(1, &[CANKAR]);
    assert!(!driver.keys("jev<F10>").shows("unsaved").keys("<Esc>").has_ended());
    assert!(driver.keys("<F10><Down><Enter>").keys("<Up><Enter>").has_ended());
    assert_stored(&mut driver, 1, CANKAR);
    let mut driver = edit(1, &[CANKAR]);
    assert!(!driver.keys("<Ctrl-U><F10><Enter>").shows("Not saved").has_ended());
}

#[test]
fn a_change_of_mask_keeps_the_data_and_shows_what_no_longer_fits() {
    let mut driver = edit(1, &[CANKAR]);
    driver.resize(140, 50).keys("<:change-mask>conor/CB<Enter>");
    driver.shows("CB ").shows("Cankar").shows("F 200").shows("F 210$a");
    driver.keys("<Ctrl-Z>").shows("PN ").shows("F 0");
}

#[test]
fn a_copy_is_a_new_record_and_takes_pasted_fields() {
    let mut driver = edit(1, &[&format!("{CANKAR}\n400 #0 $a Trošan")]);
    driver.keys("<Ctrl-Down><Ctrl-C><:copy-record><Tab><Ctrl-U>Izidor<Tab><Ctrl-U>");
    driver.keys("<Tab><Ctrl-K><Ctrl-V><Ctrl-W>Vladimirov<F2>").shows("Saved as record 2.");
    assert_stored(&mut driver, 2, "200 #1 $a Cankar $b Izidor\n400 #0 $a Vladimirov");
    assert_stored(&mut driver, 1, "400 #0 $a Trošan");
}

#[test]
fn a_template_keeps_its_values_and_its_empty_rows() {
    let mut driver = new("si", "PN", &[]);
    driver.keys("a<F5>830<Enter><F5>340<Enter>Pesnica<:save-template>Pesnice<Enter>");
    driver.keys("<:new-from-template><Enter>Novy<Ctrl-End>").shows("830").keys("<F2>");
    assert_stored(&mut driver, 1, "200 #1 $a Novy\n340 ## $a Pesnica");
}

#[test]
fn the_cyrillic_parallel_is_offered_for_review() {
    let mut driver = new("sr", "PN", &[]);
    driver.keys("a<F8>Konjović<Tab>Milan<:parallel-heading>");
    driver.shows("Коњовић, Милан").shows("Конјовић, Милан").keys("<Enter><F2>");
    let both = "200 #1 $7 ba $a Konjović $b Milan\n200 #1 $7 cb $a Коњовић $b Милан";
    assert_stored(&mut driver, 1, both);
}

#[test]
fn non_sorting_marks_show_in_the_form_and_not_in_the_display() {
    let mut driver = edit(2, &[BOOK]);
    driver.keys("<Ctrl-G>200<Enter><Ctrl-U><Ctrl-B>The <Ctrl-B>Slope");
    driver.shows("‹The ›Slope").shows("The SLOPE / Ivan Cankar").keys("<F2>");
    assert_stored(&mut driver, 2, "200 1# $a {nsb}The {nse}Slope $f Ivan Cankar");
}

#[test]
fn a_long_run_of_holdings_opens_folded_and_is_searched() {
    let holdings: String = (1000..1300).map(|n| format!("\n996 #1 $d lČ\\n{n} $f {n}0")).collect();
    let mut driver = edit(2, &[&format!("{BOOK}{holdings}")]);
    driver.keys("<Ctrl-End>").shows("300 fields, folded");
    driver.keys("<Ctrl-G>996 12340<Enter>").shows("Sublocation").keys("it<F2>");
    assert_stored(&mut driver, 2, r"996 #1 $d lČit\n1234 $f 12340");
    driver.keys("<Ctrl-O>").shows("300 fields, folded");
}

#[test]
fn a_unimarc_record_is_named_and_converted_on_request() {
    let mut driver = edit_file("LDR 00000nam  2200000   450 \n001 77\n200 1# $a Odi barbare\n");
    driver.shows("This record is in UNIMARC").keys("<F9>").shows("Converted to COMARC");
}

#[test]
fn a_marc21_record_is_named_and_converted_on_request() {
    let mut driver =
        edit_file("LDR 00000nam a2200000 i 4500\n001 77\n245 00 $a Odes / $c Ann Lee.\n");
    driver.shows("MARC 21 ›").lacks("Non-book");
    driver.shows("This record is in MARC 21").keys("<F9>").shows("Converted to COMARC");
    driver.shows("Ann Lee").lacks("Odes /");
}

#[test]
fn a_pasted_marc21_name_is_linked() {
    let cankar = "000 ## $x 1\n001 ## $a n $b x $c a\n200 #1 $a Cankar $b Ivan $f 1876-1918";
    let mut driver = new("si", "M", &[cankar]);
    driver.paste("100\t1_ |a Cankar, Ivan, |d 1876-1918.\n245\t10 |a Hlapci");
    driver.shows("$3 1 $a Cankar $b Ivan $f 1876-1918");
}

#[test]
fn a_pasted_marc21_record_does_not_bring_its_status() {
    let mut driver = new("si", "M", &[]);
    driver.paste("LDR 00000cam a2200000 i 4500\n001 77\n245 00 $a Odes / $c Ann Lee.");
    driver.shows("The paste is in MARC 21").shows("Left out: 001$a c").lacks("n → c");
    driver.keys("<Enter><F11><Ctrl-Home>").shows("$a Odes").shows("001 ## $a n");
}

#[test]
fn several_pasted_marc21_records_are_listed_by_their_titles() {
    let book = |title| format!("LDR 00000nam a2200000 i 4500\n001 77\n245 00 $a {title}.\n");
    let mut driver = new("si", "M", &[]);
    driver.paste(&["Odes", "Hymns"].map(book).join("\n")).shows("Odes").shows("Hymns");
}

#[test]
fn the_number_and_the_name_of_a_part_follow_the_title() {
    let mut driver = edit(2, &[BOOK]);
    driver.keys("<F5>200i<Enter>Maji<F5>200h<Enter>Knj. 1<F5>200g<Enter>uredil Jože Kos<F2>");
    let title = "$a Na klancu $h Knj. 1 $i Maji $f Ivan Cankar $g uredil Jože Kos";
    assert_stored(&mut driver, 2, title);
    let mut driver = edit(2, &[BOOK]);
    driver.play_version_1("<F5>200h<Enter>Knj. 1<F2>");
    assert_stored(&mut driver, 2, "$f Ivan Cankar $h Knj. 1");
}

#[test]
fn a_subfield_that_is_added_beside_a_filled_one_is_announced() {
    edit(2, &[BOOK]).keys("<F5>210c<Enter>").shows("Another 210$c was added");
}

#[test]
fn pasted_marc21_fields_are_converted() {
    let mut driver = new("si", "M", &[]);
    driver.paste("100 1# $a Lee, Ann.\n245 10 $a Odes : $b poems / $c Ann Lee.");
    driver
        .shows("The paste is in MARC 21")
        .shows("$a Odes $e poems $f Ann Lee")
        .shows("$a Lee $b Ann");
}

#[test]
fn the_page_on_a_first_record_can_be_followed() {
    let mut driver = new("si", "PN", &[]);
    let rows = include_str!("../../../../docs/cataloguer/first-record.md").lines();
    let rows = rows.map(|row| Vec::from_iter(row.split('|').map(str::trim)));
    let steps = rows.filter(|cells| cells.get(2).is_some_and(|seen| seen.starts_with('`')));
    for cells in steps {
        for (at, part) in cells[1].split('`').enumerate() {
            let pressed = || part.split_whitespace().map(|key| format!("<{key}>")).collect();
            driver.keys(&if at % 2 == 1 { part.to_owned() } else { pressed() });
        }
        driver.shows(cells[2].trim_matches('`'));
    }
    assert_stored(&mut driver, 2, "700 #1 $3 1 $a Cankar $b Ivan $f 1876-1918 $4 070");
}

#[test]
fn what_the_cursor_is_not_on_is_never_changed() {
    let book = format!("{BOOK}\n712 02 $a Matica $4 650\n996 #1 $d f1\\n52 $f 101");
    let mut driver = edit(2, &[&book]);
    driver.keys("<Ctrl-G>996<Enter>").shows("996$d\\l").keys("<Ctrl-D>");
    driver.keys("<Ctrl-G>712<Enter><Ctrl-O><Ctrl-U>").shows("folded");
    driver
        .keys("<Ctrl-G>200<Enter><Ctrl-T>")
        .paste("0984 in druge zgodbe")
        .shows("Move to a subfield");
    driver.keys("<F2>").shows("Nothing has changed");
}

#[test]
fn a_place_is_understood_with_the_cyrillic_switch_on() {
    let mut driver = edit(2, &[BOOK]);
    driver.keys("<F12><F5>200e<Enter>roman<F2>");
    assert!(stored(&driver, 2).contains("$e роман"), "{}", driver.screen());
}

#[test]
fn going_to_a_tag_that_the_record_lacks_goes_nowhere() {
    let mut driver = edit(2, &[&BOOK.replace("$d 1902", "$d 2025, 225 str.")]);
    driver.keys("<Ctrl-G>225<Enter>").shows("Nothing in the list matches \"225\"");
}

#[test]
fn an_explanatory_record_starts_at_its_heading() {
    let mut driver = new("si", "GER", &[]);
    assert_stored(
        driver.keys("Konference<Tab>Glej ime.<F2>"),
        1,
        "250 ## $a Konference\n320 ## $a Glej ime.",
    );
}

#[test]
fn a_space_typed_before_a_command_is_there_when_the_typing_goes_on() {
    let mut driver = edit(1, &[CANKAR]);
    assert_stored(driver.keys("<Tab> J. <F2>"), 1, "$b Ivan J. $f 1876-1918");
    assert_stored(driver.keys("K. <F7><Esc> L.<F2>"), 1, "$b Ivan J. K. L. $f 1876-1918");
}

#[test]
fn both_indicators_can_be_typed_where_only_the_first_is_used() {
    let mut driver = edit(2, &[BOOK]);
    driver.keys("<Ctrl-G>200<Enter><Ctrl-T>0#<F2>");
    assert_stored(&mut driver, 2, "200 0# $a Na klancu $f Ivan Cankar");
}

#[test]
fn an_element_or_a_single_subfield_that_is_asked_for_is_not_added_twice() {
    let mut driver = edit(2, &[&format!("{BOOK}\n996 #1 $d f1\\n52 $f 101")]);
    driver.keys("<F5>996f<Enter>2<F6>du<Enter>82<F2>");
    let text = stored(&driver, 2);
    let holding = text.lines().find(|line| line.starts_with("996")).unwrap();
    assert_eq!((holding.matches("$d").count(), holding.matches("$f").count()), (1, 1), "{text}");
    assert!(holding.contains("u82") && holding.ends_with("$f 1012"), "{text}");
}

#[test]
fn a_subfield_code_that_is_not_on_offer_chooses_no_other() {
    edit(1, &[CANKAR]).keys("<F6>e<Enter>").shows("Nothing in the list matches \"e\"");
}

#[test]
fn an_embedded_field_is_typed_in_cyrillic_and_stays_embedded_when_cut_and_pasted() {
    let mut driver = edit(2, &[BOOK]);
    driver.keys("<F5>423<Enter>200<F12>Pesme<F12><Ctrl-X><Ctrl-V><F2>");
    let text = stored(&driver, 2);
    assert!(text.lines().any(|it| it.starts_with("423") && it.ends_with("$a Песме")), "{text}");
}

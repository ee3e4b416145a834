//! The record as text, in maska and in the user's own editor.

use std::os::unix::fs::PermissionsExt;

use super::{BOOK, CANKAR, assert_stored, edit, edit_file, new, stored};
use crate::codec::text::to_text;
use crate::tui::context::ScreenId;
use crate::tui::form::RecordForm;
use crate::tui::tests::Driver;

fn book_as_text() -> Driver {
    let mut driver = edit(2, &[CANKAR, BOOK]);
    driver.keys("<F11>").shows("200 1# $a Na klancu $f Ivan Cankar");
    driver
}

/// Runs `look` on the form, which is the first screen.
fn on_form<T>(
    driver: &mut Driver,
    look: impl FnOnce(&mut RecordForm, &mut crate::tui::Context) -> T,
) -> T {
    let mut result = None;
    driver.app.call_as(ScreenId(1), |screen, ctx| {
        result = screen.and_then(|it| it.find_mut()).map(|form| look(form, ctx));
        Ok(())
    });
    result.unwrap()
}

fn text(driver: &mut Driver) -> String {
    on_form(driver, |form, _| form.editor.text())
}

#[test]
fn fields_are_typed_as_lines_and_saved() {
    let mut driver = book_as_text();
    driver.keys(" siromakov<End> $g uredil Jože Kos<Ctrl-End><Enter>700#1$aKos$bAna $4 070");
    driver.shows("700#1$aKos$bAna $4 070").keys("<Enter><Enter><F2>").shows("Saved");
    assert_stored(&mut driver, 2, "$a Na klancu siromakov $f Ivan Cankar $g uredil Jože Kos");
    assert_stored(&mut driver, 2, "700 #1 $a Kos $b Ana $4 070");
    driver.keys("<Shift-F1>").lacks("???").keys("<F10>");
    assert!(driver.has_ended());
}

#[test]
fn the_cursor_and_the_undo_history_are_the_forms() {
    let mut driver = edit(2, &[CANKAR, BOOK]);
    driver.keys("<Left><Left>1<F11>2<Down><Home><Ctrl-Right><Ctrl-Right><Ctrl-Right><Left>3<F11>4");
    let typed = text(&mut driver);
    assert!(typed.contains("$a Na klan12cu") && typed.contains("$a Ljubljan34a"), "{typed}");
    driver.keys("<F11><Ctrl-Z>").shows("$a Ljubljana $c").keys("<Ctrl-Z>").shows("Na klancu $f");
    driver.keys("x<Ctrl-Z><Ctrl-Y>").shows("Na klanxcu");
}

#[test]
fn findings_fixes_and_pickers_work_at_the_cursor() {
    let mut driver = book_as_text();
    driver
        .keys("<Up><End><Backspace><Backspace>xx")
        .shows("102 ## $a sxx")
        .lacks("  102 ## $a sxx");
    driver.keys("<Ctrl-End><F8><F4>svn<Enter>").shows("  102 ## $a svn");
    driver.keys("<F5>700<Enter>Cankar<F4><Enter>").shows("$3 1 $a Cankar $b Ivan $f 1876-1918");
    driver.keys("<Ctrl-G>200<Enter><F6>e<Enter>").keys("roman").shows("$a Na klancu $e roman $f");
    driver.keys(" /").shows("F9").keys("<F9>").shows("$e roman $f");
}

#[test]
fn values_follow_from_what_is_typed() {
    let mut driver = book_as_text();
    driver.keys("<Down><End><Backspace>7").shows("$c 1907 $h");
    driver.keys("<Ctrl-End><Enter>700 #1 $a Kos $b Ana<Up>").shows("700 #1 $a Kos $b Ana $4 070");
}

#[test]
fn a_line_that_does_not_parse_is_marked_and_never_lost() {
    let mut driver = book_as_text();
    driver.keys("<End><Enter>300 Prva izdaja").shows("F 300 Prva izdaja");
    driver.keys("<Ctrl-Home><F2>").shows("Not saved").shows("has no subfield");
    driver
        .keys("<F11>")
        .shows("???")
        .shows("300 Prva izdaja")
        .keys("<:copy-record>")
        .shows("First mend");
    driver.keys("<Ctrl-Z>").lacks("izdaja").keys("<Ctrl-Y><F10>").shows("Discard").keys("<Esc>");
    let mut driver = driver.restart(|ctx| {
        crate::tui::screens::drafts::open(ctx);
        Ok(())
    });
    driver.keys("<Enter>").shows("F 300 Prva izdaja").keys("<F11><Home><Ctrl-Right> ## $a<F9><F2>");
    assert_stored(&mut driver, 2, "300 ## $a Prva izdaja");
}

#[test]
fn a_slip_does_not_pass_for_a_field() {
    for line in ["300 ab", "001 n", "000 ## $x 9", "LDR 00000nam0 2200000   450", "300 ## $ a"] {
        let mut driver = book_as_text();
        driver.keys("<Ctrl-End><Enter>").keys(line).shows(&format!("F {line}"));
    }
    let mut driver = book_as_text();
    driver.keys("<End> $").lacks("F 200").keys("<Ctrl-Home><End>9").shows("000 ## $x 2\n");
}

#[test]
fn a_split_line_can_be_joined_again() {
    let mut driver = book_as_text();
    driver.keys("<Ctrl-Left><Enter>").shows("F klancu $f").keys("<Backspace><F2>");
    driver.shows("200 1# $a Na klancu $f Ivan Cankar");
    assert_eq!(stored(&driver, 2), format!("{BOOK}\n"));
}

#[test]
fn going_there_and_back_changes_nothing() {
    let odd = "LDR 00000nam0 2200000   450{space}\n001 IT{dollar}7\n005 {control}\nABC #{U+0023} $\n\
        200 1č $a {space}c\u{30c} {lcub}x{U+000A}{nsb}The {nse} $b ${U+0020} y $Ж z\n300 ##\n";
    let long =
        format!("{BOOK}\n423 #1 $1 2001{{space}} $a x\n{}", "996 ## $d lM\\n45 $f 1\n".repeat(40));
    for content in [odd, &long] {
        let mut driver = edit_file(content);
        let (before, screen) = (text(&mut driver), driver.screen());
        assert_eq!(driver.keys("<F11><F11>").screen(), screen);
        driver.keys("<F11><Ctrl-Home>");
        for _ in 0..330 {
            driver.keys("<Right><F11><F11><Right>");
        }
        assert_eq!(text(&mut driver), before);
        assert!(!on_form(&mut driver, |form, _| form.editor.is_touched()));
    }
}

#[test]
fn any_keys_can_be_undone() {
    let keys = [
        "a",
        "č",
        " ",
        "$",
        "7",
        "0",
        "#",
        "{",
        "\\",
        "$a ",
        "700 #1 $a K",
        "<Enter>",
        "<Backspace>",
        "<Delete>",
        "<Up>",
        "<Down>",
        "<Left>",
        "<Right>",
        "<Home>",
        "<End>",
        "<Tab>",
        "<Ctrl-W>",
        "<Ctrl-K>",
        "<Ctrl-D>",
        "<Ctrl-Z>",
        "<Ctrl-Y>",
        "<F11><F11>",
        "<F8>",
        "<F9>",
        "<Ctrl-O>",
        "<PageDown>",
        "<Ctrl-Delete>",
    ];
    let mut random = fastrand::Rng::with_seed(6);
    for round in 0..12 {
        let mut driver = edit_file(&format!("{BOOK}\n996 ## $d lM\\n45 $f 1\n"));
        let before = text(&mut driver);
        driver.resize(24 + 8 * round, 24).keys("<F11>");
        for _ in 0..120 {
            driver.keys(keys[random.usize(..keys.len())]);
        }
        driver.keys(&"<Ctrl-Z>".repeat(200));
        assert_eq!(text(&mut driver), before);
    }
}

#[test]
fn the_cyrillic_switch_leaves_tags_and_codes_alone() {
    let mut driver = book_as_text();
    driver.keys("<F12><End> $e roman").shows("$e роман");
}

#[test]
fn a_paste_in_the_text_is_a_proposal_or_a_value() {
    let mut driver = book_as_text();
    driver.paste(" za US $5").shows("$a Na klancu za US {dollar}5 $f");
    driver.paste("300   $aRoman").keys("<Enter>").shows("300 ## $a Roman");
    driver.keys("<Enter>").paste("ena\rdve").shows("F ena\n").shows("F dve\n");
}

#[test]
fn a_click_and_a_long_line_find_their_place() {
    let mut driver = new("si", "PN", &[]);
    driver.keys("<F11><Ctrl-End><Enter>340 ## $a ").keys(&"beseda ".repeat(14)).keys("konec<Up>");
    assert!(on_form(&mut driver, |form, _| form
        .editor
        .value_row()
        .unwrap()
        .text
        .ends_with("konec")));
    driver.click("konec").keys("na ").shows("na konec");
}

/// Edits the record with a line of the shell as the editor. The file is `$1` in it.
fn edit_with(driver: &mut Driver, script: &str) {
    let editor = format!("edit() {{ {script}; }}; edit");
    on_form(driver, |form, ctx| form.edit_with(Some(editor.into()), ctx)).unwrap();
    driver.app.run_program(|command| command.stderr(std::process::Stdio::null()).status());
}

#[test]
fn an_external_editors_changes_are_one_step() {
    let mut driver = edit(2, &[CANKAR, BOOK]);
    edit_with(
        &mut driver,
        r#"sed -i '/^000/d; s/klancu/vasi/' "$1"; echo '300 ## $a Roman' >>"$1""#,
    );
    driver.shows("were taken").keys("<F2>");
    assert_eq!(stored(&driver, 2), format!("{BOOK}\n300 ## $a Roman\n").replace("klancu", "vasi"));
    assert_eq!(text(driver.keys("<Ctrl-Z>")), format!("{BOOK}\n"));
    edit_with(&mut driver, r#"echo 'no field' >>"$1""#);
    driver.shows("F no field").shows("kept and marked");
}

#[test]
fn the_editors_file_is_private_and_is_removed() {
    let mut driver = edit(2, &[CANKAR, BOOK]);
    on_form(&mut driver, |form, ctx| form.edit_with(Some("true".into()), ctx)).unwrap();
    let mut folder = std::path::PathBuf::new();
    driver.app.run_program(|command| {
        let file = std::path::PathBuf::from(command.get_args().last().unwrap());
        folder = file.parent().unwrap().to_owned();
        for path in [&file, &folder] {
            assert_eq!(path.metadata().unwrap().permissions().mode() & 0o077, 0);
        }
        command.status()
    });
    assert!(!folder.exists());
    driver.shows("unchanged");
}

#[test]
fn an_editor_that_fails_loses_nothing() {
    let mut driver = edit(2, &[CANKAR, BOOK]);
    for (script, message) in [
        ("no-such-editor-here", "could not be started"),
        ("return 3", "status 3"),
        (r#": >"$1""#, "came back empty"),
        (r#"rm "$1""#, "record.txt"),
    ] {
        edit_with(&mut driver, script);
        assert_eq!(text(driver.shows(message)), format!("{BOOK}\n"));
    }
    edit_with(&mut driver, r#"sed -i s/klancu/vasi/ "$1"; return 1"#);
    driver.shows("Take the changes").keys("<Enter>").shows("Na vasi");
    let refusal = on_form(&mut driver, |form, ctx| form.edit_with(None, ctx)).unwrap_err();
    assert!(refusal.to_string().contains("EDITOR"));
}

#[test]
fn the_text_may_come_back_in_any_encoding_and_with_any_line_ends() {
    let book = BOOK.replace("Na klancu", "Hiša Marije Pomočnice");
    let edited = format!("{book}\n300 ## $a Žalostna povest\n");
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    for bytes in [
        edited.replace('\n', "\r").into_bytes(),
        format!("\u{feff}{}\u{1a}", edited.replace('\n', " \r\n\r\n")).into_bytes(),
        edited.replace('Ž', "Z\u{30c}").into_bytes(),
        utf16(&format!("\u{feff}{}", edited.replace('\n', "\r\n"))),
        encoding_rs::WINDOWS_1250.encode(&edited).0.into_owned(),
        encoding_rs::ISO_8859_2.encode(&edited).0.into_owned(),
    ] {
        let mut driver = edit(2, &[CANKAR, &book]);
        let saved = driver.folder.path().join("saved");
        std::fs::write(&saved, &bytes).unwrap();
        edit_with(&mut driver, &format!(r#"cp '{}' "$1""#, saved.display()));
        assert_eq!(on_form(&mut driver, |form, _| to_text(&form.record())), edited);
    }
}

#[test]
fn a_site_can_forbid_the_external_editor() {
    let mut driver = edit(2, &[CANKAR, BOOK]);
    std::fs::write(driver.folder.path().join("permissions.toml"), "external-editor = []").unwrap();
    let permissions = crate::config::Permissions::load(&[driver.folder.path().to_owned()]).unwrap();
    let practice =
        crate::practice::Practice::new(&driver.app.ctx.practice.config, "si", &[]).unwrap();
    driver.app.ctx.practice = practice.limited_by(permissions, "si").unwrap().into();
    driver.keys("<:external-editor>").shows("may not start a text editor");
    assert!(driver.app.ctx.program.is_none());
}

#[test]
fn an_amount_of_money_starts_no_subfield() {
    let expected = "320 ## $a Cena US {dollar}5 ali {dollar}7.50";
    let mut driver = book_as_text();
    driver.keys("<End><Enter>320 ## $a Cena US $5 ali $7.50<F2>");
    assert_stored(&mut driver, 2, expected);
    let mut driver = edit(2, &[CANKAR, BOOK]);
    edit_with(&mut driver, r#"echo '300 ## $a Cena US $5 ali $7.50' >>"$1""#);
    driver.shows("$5").keys("<F2>");
    assert_stored(&mut driver, 2, &expected.replace("320", "300"));
}

#[test]
fn a_paste_at_the_end_of_a_line_keeps_its_first_space() {
    book_as_text().keys("<Down><End>").paste(" US $5 in").shows("$d 1902 US {dollar}5 in");
}

#[test]
fn what_an_external_editor_removed_is_named() {
    let mut driver = edit(2, &[CANKAR, &format!("{BOOK}\n300 ## $a Roman\n996 ## $f 100007")]);
    edit_with(&mut driver, r#"sed -i '/^996/d; /^300/d' "$1""#);
    driver.shows("! Holdings dropped: 1").shows("100007").shows("(300)");
}

#[test]
fn a_suggestion_is_shown_and_taken_at_the_end_of_a_line() {
    let mut driver = new("si", "M", &[CANKAR, BOOK]);
    driver.keys("<F11><Ctrl-End><Enter>210 ## $c Slovenska ").shows("$c Slovenska matica →");
    driver.keys("<Right>").shows("$c Slovenska matica").lacks("matica →");
}

#[test]
fn a_refused_save_goes_to_the_broken_line_and_keeps_its_text() {
    let mut driver = book_as_text();
    driver.keys("<End><Enter>300 Prvo izdanje<Enter>330 ## $a cetrta<F2>").shows("Not saved");
    assert_eq!(driver.shows("F 300 Prvo izdanje").screen().matches("330 ## $a").count(), 1);
    driver.keys("<End>!");
    assert!(text(&mut driver).contains("300 Prvo izdanje!\n330 ## $a cetrta\n"));
}

#[test]
fn a_save_leaves_the_line_as_it_was_typed() {
    let mut driver = book_as_text();
    driver.keys("<End><Enter>300 ## $a Prvo <F2>izdanje<F2>");
    assert_stored(&mut driver, 2, "300 ## $a Prvo izdanje");
}

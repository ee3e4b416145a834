use std::borrow::Cow;
use std::path::Path;

use crate::batch::{BatchContext, Correction, Recipe, infer_steps};
use crate::check::NoLookup;
use crate::codec::text::{record, to_text};
use crate::practice::Practice;
use crate::record::Record;

const LABEL: &str = "001 ## $a n $b a $c m $d 0 $7 ba\n";

pub(super) fn with<T>(work: impl FnOnce(&Practice, BatchContext) -> T) -> T {
    let practice = Practice::built_in("sr");
    let mask = practice.definitions.mask("cobib/M").unwrap();
    work(&practice, BatchContext { practice: &practice, mask, others: &NoLookup })
}

pub(super) fn book(fields: &str) -> Record {
    record(&format!("{LABEL}{fields}"))
}

#[track_caller]
pub(super) fn turns(step: &str, before: &str, after: &str) {
    with(|practice, context| {
        let recipe =
            Recipe::of_steps(&[step], practice).unwrap_or_else(|(_, error)| panic!("{error}"));
        let mut changed = Cow::Owned(book(before));
        recipe.run(&mut changed, context, &mut Default::default());
        assert_eq!(to_text(&changed), to_text(&book(after)), "{step}");
    });
}

fn correction(steps: &[&str], before: &str) -> Correction {
    with(|practice, context| {
        Recipe::of_steps(steps, practice).unwrap().correct(&book(before), context).unwrap()
    })
}

#[test]
fn set_changes_fills_or_adds() {
    turns("set 100h to srp", "100 ## $c 2001 $h scr", "100 ## $c 2001 $h srp");
    turns("set 100b d", "100 ## $b $c 2001", "100 ## $b d $c 2001");
    turns("set 100b to d", "100 ## $c 2001", "100 ## $b d $c 2001");
    turns("set 102a to srb when no 102", "200 1# $a X", "102 ## $a srb\n200 1# $a X");
    turns(
        "set 100c to \"{210d}\"",
        "100 ## $b d\n210 ## $d 1999",
        "100 ## $b d $c 1999\n210 ## $d 1999",
    );
    turns("set 100c to \"{210d}\"", "100 ## $c 2001", "100 ## $c 2001");
    turns("set 225 ind1 to #", "225 2# $a Reč", "225 ## $a Reč");
}

#[test]
fn a_condition_addresses_one_occurrence_wherever_it_is_written() {
    let before = "702 #1 $a Kos $4 340\n702 #1 $a Zupan $4 730";
    for step in [
        "set 702c to prev. in the 702 whose 4 is 730",
        "in the 702 whose 4 is 730, set c to prev.",
        "set 702c whose 4 is 730 to prev.",
        "set 70Xc to prev. when 4 is 730",
        "add 702c \"prev.\" where 7024 is 730 and 001c is m",
    ] {
        turns(step, before, "702 #1 $a Kos $4 340\n702 #1 $a Zupan $c prev. $4 730");
    }
    turns("delete 702 whose 4 is 730", before, "702 #1 $a Kos $4 340");
    turns("set 702c to x in the 702 whose 4 is 730", "", "");
}

#[test]
fn adding_twice_adds_once() {
    let added = "200 1# $a X\n300 ## $a Author's copy, signed\n675 ## $a 5";
    turns("add 300 ## $a Author's copy, signed", "200 1# $a X\n675 ## $a 5", added);
    turns("add '300 ## $a Author''s copy, signed' when has 200", added, added);
    turns("add 7004 070", "700 #1 $a A $4 070\n", "700 #1 $a A $4 070");
    turns("add 7024 730", "700 #1 $a A\n", "700 #1 $a A");
    turns("add 7004 440", "700 #1 $a A $4 070\n", "700 #1 $a A $4 070 $4 440");
}

#[test]
fn a_field_goes_with_its_last_subfield() {
    turns("delete 992", "992 ## $b 1\n992 ## $b 2", "");
    turns("delete 610az", "610 0# $a x $z srp\n610 0# $a y $b z", "610 0# $b z");
    turns("replace 300a x \"\"", "300 ## $a x", "");
    turns("drop empty subfields", "010 ## $a 86 $b $d {space}\n205 ## $a", "010 ## $a 86");
    turns("drop empty 010b", "010 ## $b $d", "010 ## $d");
}

#[test]
fn replacing_takes_text_literally_and_letters_however_composed() {
    turns(
        r#"replace 210a "Bgd" "Beograd""#,
        "210 ## $a Bgd [etc.] $c Bgd",
        "210 ## $a Beograd [etc.] $c Bgd",
    );
    turns(r#"replace 010d "." with "$1""#, "010 ## $d 1.5", "010 ## $d 1{dollar}15");
    turns("replace 210a „Čačak“ “Užice”", "210 ## $a C\u{30c}ac\u{30c}ak", "210 ## $a Užice");
    turns("replace 210a c x", "210 ## $a Kovac\u{30c}", "210 ## $a Kovac\u{30c}");
    turns(
        r#"replace 215d pattern "(\d+) ?sm" with "$1cm $$""#,
        "215 ## $d 20 sm",
        "215 ## $d 20cm {dollar}",
    );
}

#[test]
fn a_map_takes_whole_values_once() {
    turns("map 101 a to b, b to a", "101 0# $a a $a b $c ab", "101 0# $a b $a a $c ab");
}

#[test]
fn subfields_and_fields_move_and_are_copied() {
    turns("move 70Xc to f", "701 #1 $a A $c 1901- $4 070", "701 #1 $a A $f 1901- $4 070");
    turns(
        "copy 101a to 100h",
        "100 ## $c 2001\n101 0# $a srp",
        "100 ## $c 2001 $h srp\n101 0# $a srp",
    );
    turns(
        "move 300a to 320a when value starts with Bibl",
        "300 ## $a Bibl. 1\n300 ## $a Prevod\n300 ## $a Bibl. 2\n320 ## $a Registar",
        "300 ## $a Prevod\n320 ## $a Registar\n320 ## $a Bibl. 1\n320 ## $a Bibl. 2",
    );
    turns(
        "copy 702c to 902c",
        "702 #1 $a A\n702 #1 $a B $c prev.\n902 #1 $a Aa\n902 #1 $a Bb",
        "702 #1 $a A\n702 #1 $a B $c prev.\n902 #1 $a Aa\n902 #1 $a Bb $c prev.",
    );
    turns(
        "move 702b to 701b",
        "701 #1 $a A $b Ana\n702 #1 $b Ana\n702 #1 $b Eva",
        "701 #1 $a A $b Ana\n701 #1 $b Ana\n701 #1 $b Eva",
    );
    turns(
        "change case of 856 to upper",
        "856 40 $u http://a.si/b $z c",
        "856 40 $u http://a.si/b $z C",
    );
    turns(
        "move 610a to 606a",
        "606 ## $a ribe\n610 0# $a ribe\n610 0# $a sove",
        "606 ## $a ribe\n606 ## $a sove",
    );
    turns(
        "transliterate 300 to cyrillic",
        "300 ## $a I na http://nb.rs",
        "300 ## $a И на http://nb.rs",
    );
    turns("set 205a to \"Izd. {210z}\"", "210 ## $a Niš", "210 ## $a Niš");
    turns("add 300 ## $a \"Cover title\"", "210 ## $a Niš", "210 ## $a Niš\n300 ## $a Cover title");
    turns("change 300 to 320", "300 ## $a B\n314 ## $a O", "314 ## $a O\n320 ## $a B");
    turns("copy 70X to 90X", "702 #1 $a A", "702 #1 $a A\n902 #1 $a A");
}

#[test]
fn case_and_script_change_words_and_leave_codes() {
    turns(
        "change case of 702a to title",
        "702 #1 $a INJAC-MALBAŠA O'BRIEN LJUBIĆ",
        "702 #1 $a Injac-Malbaša O'Brien Ljubić",
    );
    turns(
        "change case of 606a to sentence",
        "606 ## $a [ČISTA] FIZIKA",
        "606 ## $a [Čista] fizika",
    );
    turns("change the case of 200 to upper", "200 1# $a Seobe $z eng", "200 1# $a SEOBE $z eng");
    turns("transliterate 606 to cyrillic", "606 ## $a Ljubav $2 SGC", "606 ## $a Љубав $2 SGC");
    turns("transliterate 610a to latin", "610 0# $a Џеп", "610 0# $a Džep");
}

#[test]
fn tidying_reaches_the_whole_record() {
    turns("trim", "200 1# $a {space}Na  klancu{space}", "200 1# $a Na klancu");
    turns("normalise unicode", "200 1# $a Noc\u{30c}", "200 1# $a Noč");
    turns(
        "strip punctuation",
        "210 ## $a Niš : $c Prosveta, $d 1990",
        "210 ## $a Niš $c Prosveta $d 1990",
    );
    turns(
        "strip punctuation from 210c",
        "210 ## $a Niš : $c Prosveta, $d 1",
        "210 ## $a Niš : $c Prosveta $d 1",
    );
    turns("fix look-alike", "200 1# $a Сeобе $e Рoман", "200 1# $a Сеобе $e Роман");
}

#[test]
fn a_mistake_is_pointed_at() {
    for (step, from, says) in [
        ("delte 992", "delte 992", "Did you mean \"delete\""),
        ("replace 21a x y", "21a x y", "a field or a subfield"),
        ("replace 210a Novi Sad NS", "NS", "in quotes"),
        ("replace 210a \"Bgd", "\"Bgd", "never closed"),
        ("replace 210a pattern ( x", "( x", "unclosed group"),
        ("replace 210a pattern (a) $2", "$2", "no group 2"),
        ("set 100 to x", "100 to x", "one subfield"),
        ("move 300a to 320", "320", "one subfield"),
        ("delete 992 when 001c iz m", "iz m", ""),
        (
            "set 200a to x in the 702 whose 4 is 730",
            "200a to x in the 702 whose 4 is 730",
            "not in field 702",
        ),
        ("fix B1", "B1", "no rule"),
        ("", "", "a step"),
    ] {
        let (_, error) = with(|practice, _| Recipe::of_steps(&[step], practice)).unwrap_err();
        assert_eq!(&step[error.at..], from, "{error}");
        assert!(error.message.contains(says), "{error}");
    }
}

#[test]
fn no_run_of_words_panics() {
    let words: Vec<&str> =
        "set add delete replace map move copy change case trim drop empty strip fix in the \
        whose when to is , 702 70Xa XXX 4 $a ind1 \"č\" \" ## pattern through title {a} no and"
            .split_whitespace()
            .collect();
    let (mut random, mut understood) = (fastrand::Rng::with_seed(3), 0);
    with(|practice, context| {
        for _ in 0..20_000 {
            let step: Vec<&str> =
                (0..random.usize(..7)).map(|_| words[random.usize(..words.len())]).collect();
            match Recipe::of_steps(&[step.join(" ")], practice) {
                Ok(recipe) => {
                    recipe.correct(&book("702 #1 $a A $4 730 $b\n702 ## $4"), context);
                    understood += 1;
                }
                Err((_, error)) => assert!(error.step.is_char_boundary(error.at)),
            }
        }
    });
    assert!(understood > 50);
}

#[test]
fn a_change_may_leave_old_faults_and_may_not_add_a_fatal_one() {
    let faulty = "100 ## $b a $c 2001\n200 1# $a X\n210 ## $a Bgd";
    let harmless = correction(&["replace 210a Bgd Beograd"], faulty);
    assert_eq!((harmless.refusal, harmless.caused.len(), harmless.mended.len()), (None, 0, 0));
    assert!(correction(&["set 100d to 9999"], faulty).mended.iter().any(|it| it.rule == "B106"));
    assert!(
        correction(&["set 100d to 9999", "delete 200a"], faulty)
            .refusal
            .unwrap()
            .starts_with("200")
    );
}

#[test]
fn mending_one_field_does_not_pay_for_breaking_another() {
    let steps = ["delete 0172 when a is one", "set 0172 to doi when a is two"];
    let swapped = correction(&steps, "017 ## $a one $2 doi\n017 ## $a two");
    assert!(swapped.refusal.is_some());
}

#[test]
fn a_correction_by_hand_becomes_steps_that_repeat_it() {
    let before = book("100 ## $c 2001 $h scr\n225 2# $a R $v 1\n992 ## $b \"x\"");
    let after = book("100 ## $b d $c 2001 $h srp\n102 ## $a srb\n225 1# $a R");
    with(|practice, context| {
        let recipe = Recipe::of_steps(&infer_steps(&before, &after), practice).unwrap();
        assert_eq!(recipe.correct(&before, context).unwrap().record, after);
        let other = book("100 ## $b a $h eng\n102 ## $a gbr\n225 0# $a R $v 2\n992 ## $b y");
        assert!(recipe.correct(&other, context).is_none());
    });
}

#[test]
fn every_built_in_recipe_loads_and_says_what_it_does() {
    with(|practice, _| {
        for (name, summary) in Recipe::list(&practice.config) {
            Recipe::load(Path::new(&name), practice).unwrap_or_else(|error| panic!("{error}"));
            assert!(summary.ends_with('.'), "{name}");
        }
    });
    turns(
        "run years-to-dates",
        "600 #1 $a A $c 1802-1885\n700 #0 $a P $c kralj, 1844",
        "600 #1 $a A $f 1802-1885\n700 #0 $a P $c kralj, 1844",
    );
    turns(
        "run doi-from-url",
        "017 ## $a https://doi.org/10.1000%2F182 $2 doi",
        "017 ## $a 10.1000/182 $2 doi",
    );
    turns(
        "run serbian-language-code",
        "100 ## $h scc\n101 1# $a scr $c eng",
        "100 ## $h srp\n101 1# $a srp $c eng",
    );
}

#[test]
fn the_summaries_of_the_built_in_recipes_are_translated() {
    crate::i18n::coverage::assert_translated(|| Recipe::list(&Default::default()));
}

fn recipe(step: &str) -> Result<Recipe, String> {
    with(|practice, _| Recipe::of_steps(&[step], practice)).map_err(|(_, error)| error.to_string())
}

#[test]
fn a_test_that_every_valid_record_passes_by_mistake_is_refused() {
    for (step, says) in [
        ("delete 996 when 001c is not M", "written \"m\""),
        ("delete 300 when 001c != \"M\"", "written \"m\""),
        ("delete 996 when 001c is not \u{430}", "written \"a\""),
        ("delete 996 when not 001c is M", "001c"),
        ("delete 996 when not (has 010 and 001c is s or M)", "001c"),
        ("delete 996 when 001c is not a, M or s", "001c"),
        ("delete 996 when 001c is not j", "none of the codes"),
        ("delete 996 when 001c does not start with M", "001c"),
        ("delete 996 when host 001c is not S", "001c"),
        ("delete 996 when 101a is not SLV", "written \"slv\""),
        ("delete 996 when 100c is not 1800:2020", "\"1800 to 2020\""),
        ("delete 996 when 100c is not 1800-2020", "\"1800 to 2020\""),
        ("delete 996 when 100c is not \"1800:2020\"", "four digits"),
        ("delete 996 when 100c is not 99", "four digits"),
        ("delete 996 when 100c is not 90 to 99", "four digits"),
        ("delete 996 whose f is not 100001:100003", "\"100001 to 100003\""),
        ("delete 996 when 000x is not 51-58", "\"51 to 58\""),
        ("delete 996 when 996f is not 100001-100003", "\"100001 to 100003\""),
        ("delete 996 when 996f is not 100001–100003", "\"100001 to 100003\""),
        ("delete 996 when 996f is not 1001-1003", "\"1001 to 1003\""),
        ("delete 996 when 996f is not 1-100", "\"1 to 100\""),
        ("delete 996 when 210d is not 1800-2020", "\"1800 to 2020\""),
        ("delete 996 when 000x is not abc", "is not an ID"),
        ("delete 996 when 000x is not 051", "is not an ID"),
        ("delete 996 when 200a is not Seob*", "starts with"),
        ("delete 996 when 011e is not 00232424", "length is 9"),
        ("delete 001c when value is not M", "001c"),
        ("delete 996 when no 001 whose c is M", "001c"),
        ("delete 996 when count of (001 whose c is M) is 0", "001c"),
        ("delete 996 when has 001 whose c is not M", "001c"),
        ("delete 700 whose ind2 is not 7", "700 ind2"),
        ("delete 996 when 010 ind1 is not 1", "blank"),
        ("delete 70X whose tag is not 710", "cannot be \"710\""),
        ("delete 996 when no 278", "no field 278"),
        ("delete record when no 979", "no field 979"),
        ("delete 996 when count of 996 is not two", "whole number"),
        ("delete 996 when length of 200a is not 5-10", "whole number"),
        ("delete 996 when 001q is not m", "no subfield q"),
        ("in the 010 whose no q, delete d", "no subfield q"),
    ] {
        let error = recipe(step).err().unwrap_or_else(|| panic!("{step} is accepted"));
        assert!(error.contains(says) && error.contains("every valid record"), "{error}");
    }
}

#[test]
fn looking_for_a_faulty_value_or_an_unlisted_code_gives_a_note() {
    for (step, notes) in [
        ("set 001c to m when 001c is M", 1),
        ("delete 996 when not 001c is not M", 1),
        ("delete 996 when no 001 whose c is not M", 1),
        ("delete 996 when 001c is not m or M", 1),
        ("delete 996 when has 979", 1),
        ("delete 992 when no 999a", 1),
        ("delete 996 when count of 996 is two", 1),
        ("delete 996 when count of 996 is not 2 and length of 200a is not 5 to 10", 0),
        ("delete 996 when not element q of 996d is 1", 1),
        ("delete 996 when not element f of 996d is 1", 0),
        ("delete 996 when no stored", 1),
        ("delete 996 when not 996 changed", 1),
        ("delete 996 when 101a is not qzz", 1),
        ("delete 702 whose 4 is not 999", 1),
        ("delete 996 when 001c is not m or 100c is not 1800 to 2020", 0),
        ("delete 702 whose 4 is not 730 or a is not M", 0),
        ("delete 152 when 001c is not j", 0),
        ("delete 996 when 001c is not | and 100c is not 19?? and 700 ind1 is not |", 0),
        ("delete 996 when 001c does not match '^M$'", 0),
        ("delete 700 whose f is not 1893-1977", 0),
        ("delete 996 when 210d is not \"1800-2020\" and 011e is not 0023-2424", 0),
        ("delete 996 when 210d is 1990-1995 and 000x is not 51", 0),
        ("add 979 ## $a local when no 979", 0),
        ("copy 300 to 979 when no 979", 0),
        ("delete 979 whose no a", 0),
    ] {
        let found = recipe(step).unwrap_or_else(|error| panic!("{error}")).notes();
        assert_eq!(found.len(), notes, "{step}: {found:?}");
    }
}

#[test]
fn an_added_field_takes_values_in_braces() {
    let before = "210 ## $c Nolit {dollar}a\n464 #1 $1 7";
    for (field, added) in [
        ("$a Izdao {210c}", "$a Izdao Nolit {dollar}a"),
        (
            "$a \"{464$1}{dollar} {sic}\" $a {{210c}}",
            "$a 7{dollar} {lcub}sic{rcub} $a {lcub}210c{rcub}",
        ),
    ] {
        let after = before.replace('\n', &format!("\n300 ## {added}\n"));
        turns(&format!("add 300 ## {field}"), before, &after);
        turns(&format!("add 300 ## {field}"), &after, &after);
    }
    turns("add 300 ## $a Izdao {210c}", "210 ## $a Niš", "210 ## $a Niš");
    assert!(recipe("add 300 ## $a Izdao {21c}").is_err());
}

#[test]
fn a_choice_among_several_values_is_reported() {
    let copies = "996 #1 $f 11 $v a\n996 #1 $f 12 $v a";
    for step in ["add 300 ## $a Inv. {996f}", "add 300a \"{996f}\"", "set 001e to \"{996f}\""] {
        let notes = correction(&[step], copies).notes();
        assert_eq!(notes, ["{996f} has 2 different values here. The first is taken: 11"]);
    }
    for step in ["add 300a \"{last 996f}\"", "add 300a \"{996v}\"", "set 996r to \"{996f}\""] {
        assert_eq!(correction(&[step], copies).choices, [], "{step}");
    }
}

#[test]
fn two_codes_that_become_the_same_are_left_as_one() {
    let step = "run serbian-language-code";
    turns(step, "101 0# $a scr $a scc", "101 0# $a srp");
    turns(step, "101 1# $a scc $a eng $a srp $c scr", "101 1# $a srp $a eng $c srp");
    turns(step, "101 0# $a eng $a eng $a scc", "101 0# $a eng $a eng $a srp");
    turns(step, "200 1# $d A $d B $z scr $z scc", "200 1# $d A $d B $z srp $z srp");
    turns("set 7024 to 730", "702 #1 $a Kos $4 340 $4 440", "702 #1 $a Kos $4 730");
    turns(
        "map 102a yug to srb",
        "102 ## $a srb $b vj $a yug $b cs",
        "102 ## $a srb $b vj $a srb $b cs",
    );
    turns(
        "map 210a Bgd to Niš",
        "210 ## $a Niš $c A $a Bgd $c B",
        "210 ## $a Niš $c A $a Niš $c B",
    );
}

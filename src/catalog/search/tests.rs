//! Search commands and the records that they find.

use std::sync::LazyLock;

use tempfile::TempDir;

use crate::catalog::sqlite::Durability;
use crate::catalog::{Catalog, form_query};

const BOOK: &str = "001 ## $a n $b a $c m $d 0 $7 ba\n675 ## $c 82";
const SERIAL: &str = "001 ## $a n $b a $c s $d 0 $7 ba";
const PERSON: &str = "001 ## $a n $b x $c a\n100 ## $b a $c srp $g ba";

static LIBRARY: LazyLock<(Catalog, TempDir)> = LazyLock::new(|| {
    let records = [
        (
            BOOK,
            "010 ## $a 86-331-0378-8\n100 ## $c 1902\n101 0# $a slv\n200 0# $a Na klancu\n700 #1 $a Cankar $b Ivan\n996 #1 $f 000100001",
        ),
        (
            BOOK,
            "100 ## $c 1910\n200 0# $a Hlapci $e drama na odru\n700 #1 $a Cankar $b Ivan\n702 #1 $a Kos $b Izidor\n675 ## $a 51:58\n996 #1 $f 100003\n996 #1 $f 2019-2020",
        ),
        (
            BOOK,
            "100 ## $c 1993\n101 0# $a srp\n200 0# $a Сумњиво лице\n700 #1 $a Нушић $b Бранислав\n996 #1 $f 1000020",
        ),
        (BOOK, "100 ## $b g $c 1995\n200 0# $a Cankar o klancu\n700 #1 $a Đurić $b Đorđe"),
        (PERSON, "200 #1 $a Nus\u{30c}ić $b Branislav\n400 #1 $a Ben Akiba"),
        (SERIAL, "100 ## $c 1957 $d 9999\n200 1# $a Knjižnica\n998 #1 $b 50003 $e o"),
        (SERIAL, "200 1# $a Sodobnost\n998 #1 $b 50003 $e 95\n998 #1 $b 50121 $e o"),
        (SERIAL, "011 ## $e 0023-2424\n200 1# $a Literatura\n998 #1 $b 50121 $e 95"),
    ];
    let records = records.map(|(label, fields)| format!("{label}\n{fields}"));
    Catalog::temporary("sr", &records.each_ref().map(String::as_str))
});

#[track_caller]
fn finds_in(database: Option<&str>, command: &str, expected: &[i64]) {
    let catalog = &LIBRARY.0;
    let query = catalog.query(command, database).unwrap();
    let found: Vec<i64> = catalog.ids(&query).unwrap().iter().map(|id| id.0).collect();
    assert_eq!(found, expected, "{command}");
    // The index may only ever narrow down what reading every record would find.
    let query = catalog.resolve(&query, None).unwrap();
    let all = catalog.entries(&super::Query::all()).map(Result::unwrap);
    let read: Vec<i64> =
        all.filter(|entry| catalog.matches(&query, entry)).map(|it| it.id.0).collect();
    assert_eq!(read, expected, "{command}, without the index");
}

#[track_caller]
fn finds(command: &str, expected: &[i64]) {
    finds_in(None, command, expected);
}

#[test]
fn words_prefixes_and_suffixes() {
    finds("cankar", &[1, 2, 4]);
    finds("cankar klancu", &[1, 4]);
    finds("AU=Cankar, Ivan", &[1, 2]);
    finds("AU=Cankar, Iz*", &[]);
    finds("cankar/TI", &[4]);
    finds("(hlapci or lice)/TI", &[2, 3]);
    finds("LA=srp", &[3]);
    finds("Select TI=hlapci", &[2]);
}

#[test]
fn truncation_on_either_side() {
    finds("TI=klan*", &[1, 4]);
    finds("TI=*apci", &[2]);
    finds("TI=klan", &[]);
}

#[test]
fn phrases_and_proximity() {
    finds("\"na klancu\"", &[1]);
    finds("\"klancu na\"", &[]);
    finds("cankar (W) klancu", &[]);
    finds("cankar (1W) klancu", &[4]);
    finds("klancu (N) na", &[1]);
    finds("cankar (F) izidor", &[]);
}

#[test]
fn operators_and_brackets() {
    finds("hlapci OR klancu AND PY=1902", &[1, 2]);
    finds("(hlapci OR klancu) AND PY=1902", &[1]);
    finds("cankar NOT AU=cankar", &[4]);
}

#[test]
fn years_and_numbers() {
    finds("PY=1900:1910", &[1, 2]);
    finds("PY=199*", &[3, 4]);
    finds("BN=8633103788", &[1]);
    finds("BN=978-86-331-0378-7", &[1]);
    finds("SP=00232424", &[8]);
}

#[test]
fn the_examples_of_the_holdings_manual() {
    finds("Select RS=o", &[6, 7]);
    finds("Select SI=50003 (W) RS=o", &[6]);
    finds("Select SI=50121 (W) RS=95", &[8]);
}

#[test]
fn case_diacritics_and_script_do_not_matter() {
    for name in ["nusic", "NUŠIĆ", "Нушић", "Nus\u{30c}ic\u{301}"] {
        finds(name, &[3, 5]);
    }
    finds("djordje", &[4]);
    finds("Ђорђе", &[4]);
    finds("sumnjivo", &[3]);
}

#[test]
fn one_database_at_a_time_and_a_variant_finds_its_heading() {
    finds_in(Some("conor"), "PN=Ben Akiba", &[5]);
    finds_in(Some("cobib"), "nusic", &[3]);
    finds_in(Some("cores"), "TI=*", &[6, 7, 8]);
}

#[test]
fn by_mask_and_by_finding() {
    finds("MASK=K", &[6, 7, 8]);
    finds("MASK=conor/PN", &[5]);
    finds("ERR=B106", &[4]);
    finds_in(Some("conor"), "ERR=F", &[]);
}

#[test]
fn a_faulty_command_is_pointed_at() {
    let slot = |command| LIBRARY.0.query(command, None).unwrap_err().at;
    assert_eq!(slot("čas XY=1"), 4);
    assert_eq!(slot("a (b OR c"), 2);
    assert_eq!(slot("a b)"), 3);
    assert_eq!(slot("a AND"), 5);
    assert_eq!(slot("PY=1995:1990"), 3);
    assert_eq!(slot("ERR=zzz"), 4);
    assert_eq!(slot("AU=c*kar"), 4);
}

#[test]
fn signs_typed_in_a_search_form_stay_text() {
    finds(&form_query(&[("TI", "\"Hlapci\" (drama)"), ("AU", "")]), &[2]);
    finds(&form_query(&[("TI", "hlapci OR lice")]), &[]);
    finds(&form_query(&[("TI", "M*A*S*H")]), &[]);
    finds(&form_query(&[("TI", "x\" OR terms MATCH '*'; --")]), &[]);
}

#[test]
fn every_start_of_a_command_can_be_searched_as_it_is_typed() {
    let command = "Select (AU=Cankar, I* OR \"na klancu\") NOT PY=1990:1995 AND cankar (W) ivan \
                   AND HAS=200a AND ADDED=2020-01-31: AND BATCH=1 AND DOI=10.1000/ab";
    for (end, _) in command.char_indices().skip(1) {
        let query = LIBRARY.0.query_as_typed(&command[..end], Some("cobib"));
        let query = query.unwrap_or_else(|error| panic!("{}: {error}", &command[..end]));
        LIBRARY.0.search(&query, None, 10).unwrap();
    }
}

#[test]
fn ranges_work_where_values_are_numbers() {
    finds("ID=2:5", &[2, 3, 4, 5]);
    finds("NOT ID=2:7", &[1, 8]);
    finds("ID=7: OR ID=:1", &[1, 7, 8]);
    finds("ID=003", &[3]);
    finds("ID=7:10", &[7, 8]);
    finds("IN=100001:100003", &[1, 2]);
    finds("IN=* NOT IN=100002:", &[1]);
    finds("IN=\"2019-2020\"", &[2]);
    finds("SI=50100:50200 (W) RS=95", &[8]);
    finds("1900:1910/PY", &[1, 2]);
    finds("P2=2200:9999", &[6]);
    finds("P2=2000:", &[]);
    finds("UC=51:58", &[2]);
    finds(&form_query(&[("PY", "1900:1905")]), &[1]);
    finds(&form_query(&[("TI", "Job 3:16")]), &[]);
}

#[test]
fn a_command_that_cannot_mean_what_it_seems_to_is_refused() {
    let refusal = |command: &str| LIBRARY.0.query(command, None).err().map(|it| it.message);
    for (command, says) in [
        ("ID=58:51", "the lower first"),
        ("ID=51-58", "51:58"),
        ("IN=100001-100003", "51:58"),
        ("IN=A1:A9", "51:58"),
        ("ID=51 : 58", "no spaces"),
        ("ID=51 to 58", "no spaces"),
        ("ID=51 52", "no spaces"),
        ("PY=1990 - 1995", "no spaces"),
        ("ID=51,52", "OR"),
        ("LA=slv,eng", "OR"),
        ("BN=8633103788, 8611144341", "OR"),
        ("LA=a:m", "no ranges"),
        ("TD=1.01:1.04", "no ranges"),
        ("TI=1914:1918", "no ranges"),
        ("SP=0023-2424:0023-9999", "no ranges"),
        ("PY>1990", "PY=1990:"),
        ("(PY >= 1990)", "PY=1990:"),
        ("PY=<1990", "PY=1990:"),
        ("AUTHOR=Cankar", "not a prefix"),
        ("cankar -hlapci", "Write NOT"),
        ("cankar –hlapci", "Write NOT"),
        ("AU=cankar -TI=hlapci", "Write NOT"),
        ("LA=slv !hlapci", "Write NOT"),
        ("cankar | seobe", "Write OR"),
        ("AU=cankar|kos", "Write OR"),
        ("996f=100001", "not a prefix"),
        ("(PY=1990 AND NA=svn)", "different databases"),
    ] {
        for command in [command.to_owned(), format!("NOT {command}")] {
            let message = refusal(&command).unwrap_or_else(|| panic!("{command} is accepted"));
            assert!(message.contains(says), "{command}: {message}");
        }
    }
    let rules = LIBRARY.0.practice().checker.rules();
    let off = rules.iter().rfind(|rule| !rule.on).unwrap();
    assert!(refusal(&format!("NOT ERR={}", off.id)).unwrap().contains("off"));
    assert!(LIBRARY.0.query("cankar/MON", Some("cores")).is_err());
    assert!(LIBRARY.0.query("NOT PY=1990", Some("conor")).is_err());
}

#[test]
fn a_value_that_no_valid_record_has_may_be_looked_for_and_not_excluded() {
    let notes = |command: &str| LIBRARY.0.query(command, None).map(|it| it.notes().len()).ok();
    for command in [
        "TI=\"\"",
        "BN=none",
        "TA=zz",
        "LA=sl",
        "PY=199",
        "ID=abc",
        "BN=863",
        "PY=19??",
        "SP=0028-0837",
        "SN=00280837",
        "BN=0-306-40615-3",
        "BN=9780306406158",
        "BN=030640615",
        "AU=Cank?r",
        "AU=A:C",
    ] {
        assert_eq!(notes(command), Some(1), "{command}");
        assert_eq!(notes(&format!("cankar NOT ({command} OR kos)")), None, "{command}");
        assert_eq!(notes(&format!("NOT (kos NOT {command})")), Some(1), "{command}");
    }
    // The list of languages is not known to be whole.
    assert_eq!(notes("NOT LA=qzz"), Some(1));
    assert_eq!(notes("NOT PY=\"199\""), Some(1));
    assert_eq!(notes("NOT LA=SLV NOT LA=s* NOT PY=\"19??\" NOT LC=12345"), Some(0));
    assert_eq!(notes("NOT SP=0028-0836 NOT BN=0-8044-2957-x NOT SP=\"0028-0837\""), Some(0));
}

#[test]
fn an_index_of_earlier_definitions_is_not_trusted_and_is_made_again() {
    let book = format!("{BOOK}\n200 0# $a Hlapci\n996 #1 $d f1\\n53");
    let (catalog, _folder) = Catalog::temporary("si", &[&book]);
    let outdate =
        "UPDATE slots SET config_hash = 1; INSERT INTO terms (terms) VALUES ('delete-all')";
    catalog.sqlite.write(Durability::Unsynced, |db| Ok(db.execute_batch(outdate)?)).unwrap();
    let query = catalog.query("SG=53", None).unwrap();
    for is_outdated in [true, false] {
        assert_eq!(catalog.needs_reindexing().unwrap(), is_outdated);
        assert_eq!(catalog.count(&query, 9).unwrap(), 1);
        catalog.reindex_stale(&mut |_| true).unwrap();
    }
}

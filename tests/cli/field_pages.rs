//! Fields and codes as the pages of IZUM's manuals give them. Every expected value is read from a page.

use crate::common::Library;

const BOOK: &str = "001 ## $a n $b a $c m $d 0 $7 ba\n200 1# $a Naslov\n";
const SERIAL: &str = "001 ## $a n $b a $c s $d 0 $7 ba\n200 1# $a Naslov\n";
const WORK: &str = "001 ## $a n $b x $c f\n152 ## $b sgc\n230 ## $a Sveto pismo\n";

/// The level, place and rule of each finding that `fields` add to the record.
fn added(record: &str, fields: &str) -> Vec<String> {
    let line = regex::Regex::new(r"(?m): ([FWI] \S+) .*\[(\S+)\]$").unwrap();
    let ran =
        Library::new().run_with_input(&["check", "-"], format!("{record}\n{record}{fields}\n"));
    let of = |number: &str| -> Vec<String> {
        let lines = ran.out.lines().filter(|it| it.contains(number));
        lines
            .filter_map(|it| line.captures(it))
            .map(|it| format!("{} {}", &it[1], &it[2]))
            .collect()
    };
    assert!(ran.status < 2, "{ran:?}");
    let before = of("record 1:");
    of("record 2:").into_iter().filter(|it| !before.contains(it)).collect()
}

#[test]
fn what_the_pages_allow_gives_no_finding() {
    let book = "071 21 $a 8797 $b Založba $c partitura $z 8798
105 ## $b x2 $b mb22 $b r7
117 ## $a bc $b ag $b fc
120 ## $d a $d g
121 ## $a a $b b $b a
123 4# $a b $h 0088 $h 0090 $n 1950 $o 1948
124 ## $a c $b d $b j $d b $d c
127 ## $a 003100 $a 001839
140 ## $a ab $a ao $b g $c a $d kc
141 ## $a b $a d $b a $c 1 $d a $e b $e e
206 ## $a 1:25.000
208 ## $a Partitura $d Score $d Partitur
251 ## $c Fond $a Pisma $a Rokopisi $b Po abecedi $b Po letih
330 ## $a Povzetek $f Drugo
334 ## $b Nagrada $c 2021 $d svn
461 #1 $1 5
462 #1 $1 6
482 #1 $1 2000# $a Drugo delo $5 50001 $0 R 1 $9 33
520 1# $a Prejšnji naslov $j 1990-1995
605 ## $a Sonate $r klavir $s op. 2 $u f-mol $j prir. $6 01
676 ## $a 891.84 $v 22
680 ## $a PG1918
702 #1 $a Kos $b Ana $4 926 $4 273
711 02 $a Matica $s ba
712 02 $a Društvo $s ba $6 01
912 02 $a DR $s ba $5 d $6 01
916 12 $a Posvet $e Bled $e Bohinj
965 ## $a Sonatas $r piano $s op. 2 $u F minor $j arr. $6 01
992 ## $b novo $v dar $y 101 $y 102
993 ## $a ena $a dve $k tri $9 štiri";
    assert_eq!(added(BOOK, book), [""; 0]);
    let serial = "011 0# $e 0023-2424\n421 #1 $a Priloga $a Dodatek\n488 #0 $a Eno $a Drugo";
    assert_eq!(added(SERIAL, serial), [""; 0]);
    assert_eq!(
        added(WORK, "430 ## $2 sears $5 n $8 eng $a Bible\n801 #3 $a svn $c 20240131"),
        [""; 0]
    );
}

#[test]
fn what_a_confirmed_table_forbids_is_fatal() {
    for (record, fields, finding) in [
        (BOOK, "601 02 $b Oddelek", "F 601a required"),
        (BOOK, "600 #1 $b Ana", "F 600a required"),
        (BOOK, "500 00 $m slovenski", "F 500a required"),
        (BOOK, "500 02 $a Delo", "F 500 indicator"),
        (BOOK, "610 3# $a ribe", "F 610 indicator"),
        (BOOK, "206 ## $a 1:100 $a 1:200", "F 206a repeated"),
        (BOOK, "208 ## $a Partitura\n208 ## $a Glasovi", "F 208 repeated"),
        (BOOK, "318 ## $a Pregled $a Popravilo", "F 318a repeated"),
        (BOOK, "462 #1 $1 5\n462 #1 $1 6", "F 462 repeated"),
        (BOOK, "605 ## $a Biblija $l Izbor $l Odlomki", "F 605l repeated"),
        (BOOK, "127 ## $a 3100", "F 127a length"),
        (BOOK, "123 1# $a c", "F 123a code"),
        (BOOK, "121 ## $a c", "F 121a code"),
        (BOOK, "124 ## $b k", "F 124b code"),
        (BOOK, "251 ## $c Fond $c Skupina", "F 251c repeated"),
        (BOOK, "916 03 $a Društvo", "F 916 indicator"),
        (BOOK, "992 ## $b novo\n992 ## $b dar", "F 992 repeated"),
        (BOOK, "140 ## $c f", "F 140c code"),
        (BOOK, "910 02 $a SM $5 e", "F 9105 code"),
        (SERIAL, "431 #2 $a Prejšnja", "F 431 indicator"),
        (WORK, "801 #4 $a svn", "F 801 indicator"),
    ] {
        assert_eq!(added(record, fields), [finding], "{fields}");
    }
}

#[test]
fn what_is_not_confirmed_never_blocks_a_save() {
    for fields in
        ["676 ## $a 1 $a 2", "140 ## $d zz", "125 ## $a a $a c", "710 02 $a Matica $s ba $s cb"]
    {
        let found = added(BOOK, fields);
        assert!(found.len() == 1 && !found[0].starts_with('F'), "{fields}: {found:?}");
    }
    assert_eq!(added(BOOK, "421 #1 $1 2001# $a Priloga $5 50001"), ["W 2005 unlisted"]);
}

#[test]
fn a_field_names_its_source_and_a_code_has_its_meaning() {
    let library = Library::new();
    assert!(library.output(&["masks", "show", "M", "605"]).contains("Source: COMARC/B, 605"));
    let roles = library.output(&["masks", "codes", "relator"]);
    for role in ["992  committee member", "994  co-mentor"] {
        assert!(roles.contains(role), "{roles}");
    }
}

#[test]
fn a_serial_is_found_by_its_issn_l() {
    let library = Library::new();
    library.run_with_input(&["import", "-"], format!("{SERIAL}011 ## $e 0028-0836 $l 0023-2424\n"));
    assert_eq!(library.output(&["search", "--count", "SL=00232424"]), "1\n");
}

#[test]
fn a_part_of_a_legacy_collection_keeps_its_link_when_ids_change() {
    let library = Library::new();
    library.run_with_input(&["import", "-"], "000 ## $x 1\n001 ## $b x $c a\n200 #1 $a Kos\n");
    let collection = format!("000 ## $x 1\n{BOOK}\n000 ## $x 2\n{BOOK}461 #1 $1 1\n");
    library.run_with_input(&["import", "--existing", "renumber", "-"], collection);
    let whole = library.output(&["search", "--database", "cobib", "naslov NOT ID=2"]);
    let id = whole.split('\t').next().unwrap();
    let part = library.output(&["export", "--query", "ID=2"]);
    assert!(id != "1" && part.contains(&format!("461 #1 $1 {id}\n")), "{whole}{part}");
}

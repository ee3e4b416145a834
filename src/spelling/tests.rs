//! Spelling with small dictionaries of the tests' own, and with Debian's Slovene one.

use tempfile::TempDir;

use super::*;
use crate::config::with_files;
use crate::practice::Practice;
use crate::test_support::record;

const SLOVENE: &str = "zgodovina knjiga/A slovenski narod prevod dela kazalo šola pesmi življenje \
                       izbor angleški slovar naslov koncu";
const SLOVENE_BOOK: &str = "001 ## $b a $c m\n100 ## $h slv\n101 0# $a slv\n";

/// A speller with a few words of Slovene, English and Serbian, and these config files.
pub(crate) fn speller(files: &[(&str, &str)]) -> (Speller, TempDir) {
    let (config, folder) = with_files(files);
    let write = |name: &str, set: &str, words: &str| {
        let encoding = encoding_rs::Encoding::for_label(set.as_bytes()).unwrap();
        let words: Vec<&str> = words.split_whitespace().collect();
        let aff = format!("SET {set}\nSFX A Y 1\nSFX A a e a\n");
        for (ending, text) in
            [("aff", aff), ("dic", format!("{}\n{}\n", words.len(), words.join("\n")))]
        {
            let path = folder.path().join(format!("{name}.{ending}"));
            if !path.exists() {
                std::fs::write(path, encoding.encode(&text).0).unwrap();
            }
        }
    };
    write("sl_SI", "ISO8859-2", SLOVENE);
    write("en_US", "UTF-8", "the little prince dictionary child's");
    write("sr_RS", "UTF-8", "увод историја народа");
    write("sr_Latn_RS", "UTF-8", "uvod istorija naroda");
    (Speller::new(&config, Some(vec![folder.path().to_owned()])), folder)
}

fn with_spelling<T>(speller: &Speller, text: &str, work: impl FnOnce(RecordSpelling) -> T) -> T {
    let (practice, record) = (Practice::built_in("si"), record(text));
    let mask = practice.definitions.mask_for(&record);
    work(RecordSpelling::new(speller, &record, mask, Loading::Wait).unwrap())
}

/// The record's doubtful words, with a space between them.
fn doubtful(speller: &Speller, text: &str) -> String {
    let findings = with_spelling(speller, text, |spelling| spelling.findings());
    let words = findings.iter().map(|finding| finding.message.split('"').nth(1).unwrap());
    words.collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn assert_doubtful(speller: &Speller, start: &str, cases: &[(&str, &str)]) {
    for (fields, words) in cases {
        assert_eq!(doubtful(speller, &format!("{start}{fields}")), *words, "{fields}");
    }
}

#[test]
fn slips_are_found_in_titles_and_notes() {
    let cases = [
        ("200 1# $a Zgodovina knjige $e šola, s\u{30c}ola, življenje", ""),
        ("200 1# $a Zgodvina knjgie $e sola", "Zgodvina knjgie sola"),
        ("200 1# $a {nsb}Ta {nse}knjgia $e slovenski-narrod", "knjgia narrod"),
        ("300 ## $a Kazalo na koncu knjgie. Zgodvina", "knjgie Zgodvina"),
        ("300 ## $a Naslov: slovenski narrod", "narrod"),
    ];
    let (speller, _folder) = speller(&[]);
    assert_doubtful(&speller, SLOVENE_BOOK, &cases);
}

#[test]
fn names_abbreviations_numbers_and_addresses_are_left_alone() {
    let cases = [
        "200 1# $a Montalbano in Tajda Xyzova $f Ivan Cankarr $g prevdel Kos",
        "200 1# $a Življenje Vincenta van Gogha in d'Artagnana",
        "200 1# $a Slovenko $e pesmi bell hooks\n600 #1 $a Slovenko\n700 #1 $a hooks $b bell",
        "200 1# $a Zgodovinu\n700 #1 $a Zgodovin",
        "215 ## $a xii, 120 str., [8] pril. $c ilustr., zvd. $e 1 CD-ROM",
        "300 ## $a Bibliogr. na str. 5a-7abc, pdf, UNESCO, na CD-jem, iPhone, d.o.o.",
        "300 ## $a Naslov https://primer.si/knjgia www.primer.si ana@primer {dollar}\\alpha{dollar}",
        "300 ## $a Izbor zgod[ovina] история λόγος",
        "210 ## $a Lublana $c samozal\n996 #1 $r opmba",
    ];
    assert_doubtful(&speller(&[]).0, SLOVENE_BOOK, &cases.map(|fields| (fields, "")));
}

#[test]
fn each_value_is_judged_in_its_own_languages() {
    let cases = [
        (
            "101 0# $a eng\n200 1# $a The child’s knjiga\n300 ## $a Ta little knjiga",
            "knjiga little",
        ),
        ("101 0# $a slv $a eng\n200 1# $a Slovar $e little slovar dictionry", "dictionry"),
        ("101 0# $a slv\n200 1# $a Slovar $d The litle slovar $z eng", "litle slovar"),
        ("101 0# $a slv\n200 1# $a Slovar $d The litle dictionary", ""),
        ("101 0# $a slv\n610 0# $a prince $z eng\n610 0# $a narod $a narrod", "narrod"),
        ("101 1# $a slv $c eng\n300 ## $a Prevod dlea: The little prinse", "dlea prinse"),
        ("101 1# $a slv $c fre\n300 ## $a Prevod dlea: Le petit", "dlea"),
        ("101 0# $a slv\n300 ## $a Naslov »ars longa vita brevis« na konzu", "konzu"),
        ("101 0# $a slv $a lat\n200 1# $a Slovar $e lingua latina", ""),
        ("101 0# $a srp\n200 1# $a Увод $e историја нарада online", "нарада"),
        ("101 0# $a srp\n200 1# $a Uvod $e istorija narada", "narada"),
        ("200 1# $a Slovar $e knjgia", ""),
    ];
    let (speller, _folder) = speller(&[]);
    assert_doubtful(&speller, "001 ## $b a $c m\n100 ## $h slv\n", &cases);
    let person = "001 ## $b x $c a\n100 ## $c slv\n200 #1 $a kos\n340 ## $a Slovenski pesnk kos";
    assert_eq!(doubtful(&speller, person), "pesnk");
}

#[test]
fn the_word_lists_are_read_and_added_to() {
    let (speller, folder) = speller(&[("words.txt", "\u{feff}# ours\r\nE-gradivo\r\nмаска")]);
    let book = format!("{SLOVENE_BOOK}200 1# $a Ta gradivo maska ours podkast");
    assert_eq!(doubtful(&speller, &book), "ours podkast");
    speller.add("podkast", &speller.word_lists()[0]).unwrap();
    assert_eq!(doubtful(&speller, &book), "ours");
    let list = std::fs::read_to_string(folder.path().join("words.txt")).unwrap();
    assert!(list.ends_with("маска\npodkast\n"), "{list}");
}

#[test]
fn a_missing_or_damaged_dictionary_is_named_once() {
    let (speller, _folder) = speller(&[("en_US.aff", "SET KLINGON")]);
    for language in ["ger", "ger", "eng", "eng"] {
        let book = format!("001 ## $b a $c m\n101 0# $a {language}\n200 1# $a Ein buhc");
        assert_eq!(doubtful(&speller, &book), "");
    }
    let notices: Vec<_> = speller.take_notices().iter().map(ToString::to_string).collect();
    let [missing, damaged] = &notices[..] else { panic!("{notices:?}") };
    assert!(missing.contains("hunspell-de-de"), "{missing}");
    assert!(damaged.contains("en_US.aff") && damaged.contains("KLINGON"), "{damaged}");
    assert_eq!(speller.take_notices(), []);
}

#[test]
fn a_library_chooses_the_subfields_and_a_mistake_names_its_line() {
    let own = "[text.ours]\nformat = 'bibliographic'\nsubfields = ['992a']\nlanguages = ['100h']";
    let cases = [("992 ## $a ta knjgia", "knjgia")];
    assert_doubtful(&speller(&[("spelling.toml", own)]).0, SLOVENE_BOOK, &cases);
    let (wrong, _folder) = speller(&[("spelling.toml", &own.replace("bibliographic", "books"))]);
    assert_eq!(wrong.mistake().unwrap().line, Some(2));
}

#[test]
fn no_text_makes_a_word_start_or_end_inside_a_letter() {
    let mut random = fastrand::Rng::with_seed(6);
    let pieces =
        ["a", "č", "Ž", "ћ", ".", " ", "'", "’", "-", "\u{30c}", "»", ":", "[", "\u{98}", "1"];
    for _ in 0..5_000 {
        let text: String = (0..random.usize(..16)).map(|_| pieces[random.usize(..15)]).collect();
        for word in words::words(&text) {
            assert!(!text[word.range].contains([' ', '.', '1']), "{text}");
        }
    }
}

/// Debian's hunspell-sl, which is in ISO 8859-2.
#[test]
fn the_real_slovene_dictionary_knows_its_accents_and_offers_corrections() {
    let speller = Speller::new(&Config::default(), None).for_many_records();
    let book = format!(
        "{SLOVENE_BOOK}200 1# $a Prijatlejstvo med književniki $e življenske zgodbe iz Cankarjeve šole
         215 ## $a 93 str. $c ilustr.\n300 ## $a Spremna beseda o cloveku na zavihkih"
    );
    if let Some(notice) = with_spelling(&speller, &book, |it| it.lacking_dictionary()) {
        assert!(std::env::var_os("MASKA_REQUIRE_TOOLS").is_none(), "{notice}");
        return;
    }
    assert_eq!(doubtful(&speller, &book), "Prijatlejstvo življenske cloveku");
    with_spelling(&speller, &book, |spelling| {
        assert_eq!(spelling.corrections(3, 0, "Prijatlejstvo")[0], "Prijateljstvo");
        assert_eq!(spelling.corrections(5, 0, "cloveku")[0], "človeku");
    });
}

/// Writes a dictionary, and reads it as an editor does and whole.
fn indexed_and_whole(aff: &[u8], dic: &[u8]) -> ([Result<Dictionary, String>; 2], TempDir) {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("xx.aff");
    std::fs::write(&path, aff).unwrap();
    std::fs::write(path.with_extension("dic"), dic).unwrap();
    ([Keeping::Index, Keeping::Whole].map(|keeping| Dictionary::read(&path, keeping)), folder)
}

#[test]
fn an_indexed_dictionary_follows_affixes_capitals_and_compounds() {
    let aff = "\u{feff}SET UTF-8\r\nICONV 1\nICONV ’ '\nFORBIDDENWORD !\nKEEPCASE K\nCOMPOUNDMIN 1\n\
               COMPOUNDRULE 1\nCOMPOUNDRULE xy\n\nPFX N Y 1\n# not\nPFX N 0 ne .\nPFX Z N 1\nPFX Z s iz s\n\
               SFX A Y 3\nSFX A a e a\nSFX A a 0 ga\nSFX A 0 's .";
    let dic = "7\nknjiga/AN\r\nšola/A\tpo:noun\nšole/!\nsloga/AZ\nMcKay/A\nkg/K\n\npol/x\notok/y\nčaj po:noun";
    let ([indexed, whole], _folder) = indexed_and_whole(aff.as_bytes(), dic.as_bytes());
    let (indexed, whole) = (indexed.unwrap(), whole.unwrap());
    assert!(indexed.is_indexed() && !whole.is_indexed());
    let right =
        "knjiga Knjige neknjige knjig Šola šola’s izloga sloge McKay's MCKAY kg polotok čaj";
    let wrong = "knjigi nešola šole šol izloge mckay Kg otokpol ne e";
    for dictionary in [&indexed, &whole] {
        right.split(' ').for_each(|word| assert!(dictionary.knows(word), "{word}"));
        wrong.split(' ').for_each(|word| assert!(!dictionary.knows(word), "{word}"));
        assert!(dictionary.is_slip("Neknjgie") && !dictionary.is_slip("Cankar"));
        assert_eq!(dictionary.corrections("knjgia")[0], "knjiga");
    }
}

#[test]
fn a_dictionary_that_an_index_cannot_follow_is_read_whole() {
    let two_suffixes = "SFX A Y 1\nSFX A 0 er/B .\nSFX B Y 1\nSFX B 0 s .\n";
    for (aff, word) in [(two_suffixes, "workers"), ("COMPOUNDFLAG A\n", "workwork")] {
        let ([read, _], _folder) = indexed_and_whole(aff.as_bytes(), b"1\nwork/A\n");
        assert!(read.unwrap().knows(word), "{word}");
    }
    for (aff, dic) in [("SFX A Y 2\nSFX A 0 s .\n", "1\nwork\n"), ("FLAG num\n", "1\nwork/x\n")] {
        let ([indexed, whole], _folder) = indexed_and_whole(aff.as_bytes(), dic.as_bytes());
        assert_eq!(indexed.err().unwrap(), whole.err().unwrap());
    }
}

/// It takes all the rules of Debian's dictionaries and, to be quick, every hundredth stem.
#[test]
fn the_real_dictionaries_give_the_same_answers_indexed_as_whole() {
    let mut random = fastrand::Rng::with_seed(3);
    for (name, encoding, prefix, endings) in [
        ("sl_SI", encoding_rs::ISO_8859_2, "pre", ["", "a", "e", "ih", "om", "ega"]),
        ("sr_RS", encoding_rs::UTF_8, "не", ["", "а", "е", "их", "ом", "ама"]),
        ("en_US", encoding_rs::UTF_8, "re", ["", "s", "'s", "ies", "ed", "ing"]),
    ] {
        let Some(aff) = Dictionary::find(name, &["/usr/share/hunspell".into()]) else { continue };
        let dic = std::fs::read(aff.with_extension("dic")).unwrap();
        let dic = encoding.decode(&dic).0;
        let lines = Vec::from_iter(dic.lines().step_by(100));
        let (aff, dic) = (std::fs::read(aff).unwrap(), lines.join("\n"));
        let ([indexed, whole], _folder) = indexed_and_whole(&aff, &encoding.encode(&dic).0);
        let (indexed, whole, mut known) = (indexed.unwrap(), whole.unwrap(), 0);
        assert!(indexed.is_indexed(), "{name}");
        for number in 0..300 {
            let mut stem = lines[random.usize(1..lines.len())].split('/').next().unwrap().chars();
            if random.bool() {
                stem.next_back();
            }
            let prefix = if number % 5 == 0 { prefix } else { "" };
            let word = format!("{prefix}{}{}", stem.as_str(), endings[random.usize(..6)]);
            let word = if number % 7 == 0 { word.to_uppercase() } else { word };
            assert_eq!(indexed.knows(&word), whole.knows(&word), "{word}");
            assert!(number % 100 > 0 || indexed.is_slip(&word) == whole.is_slip(&word), "{word}");
            known += usize::from(whole.knows(&word));
        }
        assert!((25..275).contains(&known), "{name}: {known}");
    }
}

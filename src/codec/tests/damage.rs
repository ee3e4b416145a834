//! A fault is named with its place, and costs no more than the record that has it.

use super::*;
use crate::record::{Field, Subfield, SubfieldCode, Tag};

/// Replaces the first `old` from the start of the second record on.
fn with_second_record_damaged(form: Form, old: &str, new: &str) -> String {
    let file = written_text(&poets(), form);
    let (first, rest) = file.split_at(read_all(file.as_bytes()).unwrap()[1].place.offset as usize);
    assert!(rest.contains(old), "{old}");
    format!("{first}{}", rest.replacen(old, new, 1))
}

#[test]
fn one_damaged_record_is_named_and_the_others_are_read() {
    for (form, old, new, expected) in [
        (Form::Text, "200 #1 $a", "200 #1", "record 2, line 7: Field 200 needs two indicators"),
        (Form::Mrk, "=200", "200", "record 2, line 9: \"200  \\1$aŽupančič$bOton\" is not a field"),
        (Form::Iso2709, "001", "x01", "record 2, byte 102: \"x0102nx"),
        (Form::Iso2709, "200002", "200x02", "record 2, byte 102: The record's directory"),
        (Form::Iso2709, "Oton", "Oto", "record 2, byte 102: Field 200 does not have the length"),
        (Form::Iso2709, "Oton\u{1e}\u{1d}", "", "record 2, byte 102: The record is cut short"),
        (
            Form::Iso2709,
            "Oton",
            "Ot\u{1d}n",
            "record 2, byte 102: The record has a record terminator",
        ),
        (Form::Xml, "</subfield>", "", "record 2, line 20: The XML is faulty"),
        (Form::Xml, "</record>", "", "record 2, line 29: The record ends before its closing tag"),
        (Form::Xml, "<record>", "", "record 2, line 18: The element <datafield> does not belong"),
        (Form::Xml, "Oton", "<i>Oton</i>", "record 2, line 28: The element <i>"),
        (Form::Xml, "Oton", "&nbsp;", "record 2, line 28: &nbsp; is not one of XML's own"),
        (Form::Xml, "tag=\"200\"", "tag=\"20\"", "record 2, line 26: \"20\" is not a tag"),
        (Form::Json, "Oton\"", "Oton", "record 2, line 2: The JSON is faulty"),
        (
            Form::Json,
            "\"b\":\"O",
            "\"note\":\"O",
            "record 2, line 2: Field 200 has the member \"note\"",
        ),
        (Form::JsonArray, "]}}]}", "", "record 2, line 3: The JSON is faulty"),
        (Form::JsonArray, "\"Oton\"", "1.10", "record 2, line 3: Field 200 should be"),
    ] {
        let found = read(with_second_record_damaged(form, old, new));
        assert_eq!(found.len(), 3, "{found:?}");
        assert_eq!([&found[0], &found[2]], [POETS[0], POETS[2]]);
        assert!(found[1].starts_with(expected), "{} for {expected}", found[1]);
    }
}

#[test]
fn a_damaged_first_record_does_not_hide_the_form() {
    let iso = written_text(&poets(), Form::Iso2709);
    for file in [format!("xx{}", &iso[2..]), iso[30..].to_owned(), format!("2{}", POETS.join("\n"))]
    {
        let found = read(file);
        assert!(found[0].starts_with("record 1, "), "{found:?}");
        assert_eq!(found[1..], POETS[1..]);
    }
}

#[test]
fn a_bad_byte_in_utf8_damages_its_record_alone() {
    let mut file = POETS.join("\n").into_bytes();
    file.insert(POETS[0].len() + POETS[1].len(), 0xff);
    let found = read(file);
    assert!(found[1].starts_with("record 2, line 7: The byte 0xFF is not utf-8"), "{found:?}");
    assert_eq!([&found[0], &found[2]], [POETS[0], POETS[2]]);
}

#[test]
fn a_file_that_ends_early_says_so() {
    let xml = written_text(&poets(), Form::Xml);
    assert!(read_in(xml.replace("</collection>", ""), None).1.contains("records may be missing"));
    assert!(read(&xml[..xml.len() - 60])[2].starts_with("record 3"));
    let json = written_text(&poets(), Form::JsonArray);
    assert!(read_in(json.replace("\n]\n", ",\n"), None).1.contains("records may be missing"));
    let packed = gzipped(xml.as_bytes());
    assert!(
        failure(&packed[..packed.len() - 20]).contains("gzip compression is damaged or cut short")
    );
}

#[test]
fn entities_are_never_expanded() {
    let body = r#"<record><controlfield tag="001">&e;</controlfield></record>"#;
    for entity in [r#""ha ha""#, r#"SYSTEM "secret.txt""#] {
        let message = failure(format!("<!DOCTYPE record [\n<!ENTITY e {entity}>]>{body}"));
        assert!(message.starts_with("line 2: This XML declares entities"), "{message}");
    }
    assert!(read(format!("<!DOCTYPE record SYSTEM 'marc.dtd'>{body}"))[0].contains("&e; is not"));
}

#[test]
fn what_is_past_a_limit_is_refused_without_reading_on() {
    assert!(failure("<a>".repeat(100_000)).contains("more than 64 elements deep"));
    let nested = format!("{{\"fields\":{}{}}}", "[".repeat(100_000), "]".repeat(100_000));
    assert!(read(nested)[0].contains("recursion limit"));
    for start in ["200 ## $a ", "<record><leader>", "00100nam  2200037   450 200"] {
        let endless = std::io::Read::chain(start.as_bytes(), std::io::repeat(b'a'));
        let error = Reader::new(endless, None).unwrap().find_map(Result::err).unwrap();
        assert!(error.to_string().contains("within 16 MB"), "{error}");
    }
}

fn refusal(values: &[String], form: Form) -> String {
    let subfield = |value| vec![Subfield::new(SubfieldCode::new('a'), value)];
    let fields = values.iter().map(|value| Field::new(Tag::of(b"330"), [' '; 2], subfield(value)));
    let mut writer = Writer::new(Vec::new(), form);
    let refusal = writer.write(&Record::new(fields.collect())).unwrap().unwrap_err();
    writer.write(&poets()[0]).unwrap().unwrap();
    assert_eq!(writer.finish().unwrap(), written(&poets()[..1], form));
    refusal.to_string()
}

#[test]
fn what_iso_2709_cannot_hold_is_refused_and_never_cut() {
    assert_eq!(
        refusal(&["č".repeat(5000)], Form::Iso2709),
        "Field 330 takes 10005 bytes, and ISO 2709 allows a field 9999. Write XML instead (--to xml)."
    );
    let message = refusal(&vec!["a".repeat(9000); 12], Form::Iso2709);
    assert!(["99999", "field 330", "XML"].iter().all(|part| message.contains(part)), "{message}");
    assert!(refusal(&["a\u{1f}b".into()], Form::Iso2709).contains("U+001F"));
    assert!(refusal(&["\u{1b}[2J".into()], Form::Xml).contains("U+001B"));
}

#[test]
fn the_longest_field_and_record_still_fit() {
    let field = |length| format!("330 ## $a {}\n", "a".repeat(length));
    let record = field(9994).repeat(9) + &field(9857);
    let bytes = written(&[text::record(&record)], Form::Iso2709);
    assert_eq!((bytes.len(), read(&bytes)), (99_999, vec![record]));
}

#[test]
fn records_of_another_form_after_the_xml_are_not_passed_over() {
    let found = read(written_text(&poets(), Form::Xml) + POETS[0]);
    assert_eq!(found[..3], POETS);
    assert!(found[3].contains("stands outside any subfield"), "{found:?}");
    assert_eq!(read(format!("Title\n{}", written_text(&poets(), Form::Xml)).repeat(2)).len(), 6);
}

#[test]
fn xml_that_holds_something_else_is_not_an_empty_file() {
    for other in [
        "<collection><r><d200/></r></collection>",
        "<searchRetrieveResponse><diagnostics><diagnostic/></diagnostics></searchRetrieveResponse>",
        "<OAI-PMH><error code='badResumptionToken'/></OAI-PMH>",
        "<OAI-PMH><record><metadata><dc/></metadata></record></OAI-PMH>",
    ] {
        assert!(failure(other).contains("No MARC records"), "{other}");
    }
    for empty in ["<collection/>", "<OAI-PMH><error code='noRecordsMatch'/></OAI-PMH>"] {
        assert_eq!(read(empty), [""; 0]);
    }
}

#[test]
fn a_typo_in_the_first_line_does_not_change_the_form() {
    let found = read(&written_text(&poets(), Form::Mrk)[1..]);
    assert!(found[0].starts_with("record 1, "), "{found:?}");
    assert_eq!(found[1..], POETS[1..]);
}

#[test]
fn text_files_joined_without_a_blank_line_are_noted() {
    assert!(read_in(POETS.concat(), None).1.contains("blank line"));
}

#[test]
fn a_guess_never_outranks_a_declaration_or_a_later_record() {
    let encoded = |text: &str, encoding: Encoding| {
        let mut bytes = Vec::new();
        encoding.encode(text, &mut bytes).unwrap();
        bytes
    };
    let title = "Иво Андрић, На Дрини ћуприја; Милош Црњански, Сеобе";
    let xml = format!("<?xml version='1.0' encoding='KOI8-R'?><record>{title}</record>");
    assert!(failure(encoded(&xml, Encoding::Windows1251)).contains("KOI8-R"));

    let latin = "200 #1 $a Prešeren, Župančič, Andrić, Đurđević: čaša, žito\n\n".repeat(400);
    let signs = format!("{latin}300 ## $a Ivan † 1918, Ana † 1920, SPSS®, SAS®, SQL®\n");
    assert!(read(encoded(&signs, Encoding::Windows1250))[400].contains("Ivan † 1918"));
    let last = encoded(&format!("200 #1 $a {title}\n"), Encoding::Windows1251);
    let found = read([encoded(&latin, Encoding::Windows1250), last].concat());
    assert!(found[400].contains("looks like windows-1251"), "{}", found[400]);
}

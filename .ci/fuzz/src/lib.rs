//! The checks shared by all fuzz targets: no input makes a reader panic, and a record that was read
//! survives being written and read again.

use std::io::Cursor;

use maska::codec::{Encoding, Form, Reader, Writer};
use maska::record::Record;

const WRITABLE: [Form; 5] = [Form::Text, Form::Iso2709, Form::Xml, Form::Json, Form::Mrk];

/// Runs the checks if the bytes are in one of these forms. Other inputs are kept out of the corpus.
pub fn read_as(forms: &[Form], bytes: &[u8]) -> libfuzzer_sys::Corpus {
    match Reader::new(Cursor::new(bytes.to_vec()), Some(Encoding::Utf8)) {
        Ok(reader) if forms.contains(&reader.form()) => {
            read(reader);
            libfuzzer_sys::Corpus::Keep
        }
        _ => libfuzzer_sys::Corpus::Reject,
    }
}

/// Reads every record, and sends the first through each form that will take it.
pub fn read(mut reader: Reader) {
    let records: Vec<Record> =
        reader.by_ref().filter_map(|entry| entry.ok()?.record.ok()).collect();
    reader.notes();
    if let Some(record) = records.first() {
        WRITABLE.into_iter().for_each(|form| assert_round_trip(record, form));
    }
}

fn assert_round_trip(record: &Record, form: Form) {
    let mut writer = Writer::new(Vec::new(), form);
    if writer.write(record).unwrap().is_ok() {
        let entries: Vec<_> =
            Reader::new(Cursor::new(writer.finish().unwrap()), None).unwrap().collect();
        let [Ok(entry)] = entries.as_slice() else { panic!("{form:?}: {entries:?}") };
        assert_eq!(entry.record.as_ref().map(Record::fields), Ok(record.fields()), "{form:?}");
    }
}

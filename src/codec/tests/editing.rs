//! Editing a file where it lies.

use std::fs;
use std::io::Write;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::PathBuf;

use super::*;

const NEW: &str = "001 ## $a n $b x $c a\n200 #1 $a Kosovel $b Srečko\n";

struct Folder {
    folder: tempfile::TempDir,
    path: PathBuf,
}

impl Folder {
    fn with(content: impl AsRef<[u8]>) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("records");
        fs::write(&path, content).unwrap();
        Self { folder, path }
    }

    fn open(&self) -> RecordFile {
        RecordFile::open(&self.path, None).unwrap()
    }

    fn content(&self) -> Vec<u8> {
        fs::read(&self.path).unwrap()
    }

    fn files(&self) -> usize {
        fs::read_dir(self.folder.path()).unwrap().count()
    }
}

#[test]
fn any_run_of_edits_gives_the_file_that_writing_it_anew_would() {
    let mut random = fastrand::Rng::with_seed(7);
    for form in WRITABLE {
        for line_end in ["\n", "\r\n"] {
            let whole = |records: &[Record]| written_text(records, form).replace('\n', line_end);
            let mut records = poets();
            let folder = Folder::with(whole(&records));
            let mut file = folder.open();
            for step in 0..40 {
                let new = text::record(&format!("{NEW}300 ## $a {step}"));
                let index = random.usize(..records.len());
                match random.u8(..3) {
                    0 if records.len() > 1 => {
                        file.remove(index);
                        records.remove(index);
                    }
                    1 => {
                        file.replace(index, &new).unwrap();
                        records[index] = new;
                    }
                    _ => {
                        assert_eq!(file.add(&new), Ok(records.len()));
                        records.push(new);
                    }
                }
                if step % 4 == 0 {
                    file.save().unwrap();
                    assert_eq!(String::from_utf8(folder.content()).unwrap(), whole(&records));
                }
            }
        }
    }
}

#[test]
fn a_file_can_be_emptied_and_filled_again() {
    let bare = r#"<record><controlfield tag="001">7</controlfield></record>"#;
    let others = [bare, "<collection/>", "[]", ""].map(Vec::from);
    for content in WRITABLE.map(|form| written(&poets(), form)).into_iter().chain(others) {
        let folder = Folder::with(content);
        let mut file = folder.open();
        (0..file.len()).for_each(|_| file.remove(0));
        file.save().unwrap();
        assert_eq!(read(folder.content()), [""; 0]);
        for record in poets() {
            file.add(&record).unwrap();
        }
        file.save().unwrap();
        assert_eq!(
            read_in(folder.content(), None),
            (POETS.map(String::from).to_vec(), String::new())
        );
    }
}

#[test]
fn untouched_and_damaged_records_keep_their_bytes() {
    let file = |middle| {
        format!("\u{feff}Izvoz\r\n200 _1$aČop\r\n\r\n\r\n{middle}\r\n2x\r\n\r\n200  1 $a Aškerc")
    };
    let folder = Folder::with(file("200 _1$aMurn\r\n"));
    let mut open = folder.open();
    assert!(open.get(2).unwrap_err().to_string().starts_with("record 3, line 7"));
    open.replace(0, &text::record("200 #1 $a Čop")).unwrap();
    assert!(!open.is_modified());
    open.replace(1, &text::record("200 #1 $a Murn $b Josip")).unwrap();
    open.add(&text::record("200 #1 $a Kette")).unwrap();
    open.save().unwrap();
    let expected = file("200 #1 $a Murn $b Josip\r\n") + "\r\n\r\n200 #1 $a Kette\r\n";
    assert_eq!(String::from_utf8(folder.content()).unwrap(), expected);
}

#[test]
fn xml_keeps_its_envelope_and_its_prefix() {
    let folder = Folder::with(file_variants::OAI_REPLY);
    let mut file = folder.open();
    file.replace(0, &poets()[0]).unwrap();
    file.add(&poets()[1]).unwrap();
    file.save().unwrap();
    let saved = String::from_utf8(folder.content()).unwrap();
    assert_eq!(read(&saved), POETS[..2]);

    assert!(saved.starts_with(file_variants::OAI_REPLY.split_once("<!--").unwrap().0));
    assert_eq!((saved.matches("xmlns:m=").count(), saved.matches(" id=").count()), (2, 1));
    assert!(saved.contains("<m:subfield code=\"b\">Oton</m:subfield>"));
}

#[test]
fn json_keeps_the_members_that_are_not_marc() {
    let folder = Folder::with(r#"{"_id": 9, "fields": [{"001": "old"}]}"#);
    let mut file = folder.open();
    file.replace(0, &text::record("001 new")).unwrap();
    file.save().unwrap();
    assert_eq!(folder.content(), br#"{"_id":9,"fields":[{"001":"new"}]}"#);
}

#[test]
fn a_file_keeps_its_encoding_and_packing() {
    type Wrap = fn(&str) -> Vec<u8>;
    let wraps: [Wrap; 3] = [
        |text| utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
        |text| encoding_rs::WINDOWS_1250.encode(text).0.into_owned(),
        |text| text.replace('\n', "\n\n").into_bytes(),
    ];
    for wrap in wraps {
        let folder = Folder::with(gzipped(&wrap(&POETS.join("\n"))));
        let mut file = RecordFile::open(&folder.path, Some(Encoding::Windows1250)).unwrap();
        file.replace(1, &text::record(NEW)).unwrap();
        file.save().unwrap();
        let mut saved = flate2::write::GzDecoder::new(Vec::new());
        saved.write_all(&folder.content()).unwrap();
        assert_eq!(saved.finish().unwrap(), wrap(&[POETS[0], NEW, POETS[2]].join("\n")));
    }
}

#[test]
fn a_character_that_the_encoding_lacks_is_named() {
    let cyrillic = "200 #1 $a Ћопић\n";
    for form in WRITABLE {
        let folder = Folder::with(written_in(&poets(), form, Encoding::Windows1250));
        let mut file = RecordFile::open(&folder.path, Some(Encoding::Windows1250)).unwrap();
        let foreseen = file.refusal(&text::record(cyrillic));
        let outcome = file.replace(0, &text::record(cyrillic));
        assert_eq!(foreseen, outcome.clone().err());
        if form.is_xml() || form.is_json() {
            file.save().unwrap();
            assert_eq!(read_in(folder.content(), Some(Encoding::Windows1250)).0[0], cyrillic);
        } else {
            let message = outcome.unwrap_err().to_string();
            assert!(
                message
                    .starts_with("Field 200 holds \"Ћ\" (U+040B), which the encoding windows-1250")
            );
            assert!(!file.is_modified());
        }
    }
}

#[test]
fn saving_follows_a_link_and_keeps_the_permissions() {
    let folder = Folder::with(POETS[0]);
    fs::set_permissions(&folder.path, fs::Permissions::from_mode(0o640)).unwrap();
    let link = folder.folder.path().join("link");
    symlink("records", &link).unwrap();
    let mut file = RecordFile::open(&link, None).unwrap();
    file.replace(0, &text::record(NEW)).unwrap();
    file.save().unwrap();
    assert!(link.is_symlink());
    assert_eq!((folder.content(), folder.files()), (NEW.into(), 2));
    assert_eq!(fs::metadata(&folder.path).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn saving_keeps_the_access_that_one_colleague_was_granted() {
    use crate::codec::replacement::ACCESS_LIST;
    // Each entry is a kind, its rights and an account: the owner, user 4242, the group, the mask, others.
    let entries = [(1_u16, 6_u16, !0_u32), (2, 6, 4242), (4, 4, !0), (16, 6, !0), (32, 0, !0)];
    let mut list = 2_u32.to_le_bytes().to_vec();
    for (kind, rights, account) in entries {
        list.extend(
            [&kind.to_le_bytes()[..], &rights.to_le_bytes(), &account.to_le_bytes()].concat(),
        );
    }
    let folder = Folder::with(POETS[0]);
    match xattr::set(&folder.path, ACCESS_LIST, &list) {
        Err(cause) if cause.kind() == std::io::ErrorKind::Unsupported => return,
        granted => granted.unwrap(),
    }
    let mut file = folder.open();
    file.replace(0, &text::record(NEW)).unwrap();
    file.save().unwrap();
    assert_eq!(xattr::get(&folder.path, ACCESS_LIST).unwrap(), Some(list));
}

#[test]
fn the_second_of_two_who_save_is_told_and_loses_nothing() {
    let folder = Folder::with(POETS[0]);
    let mut file = folder.open();
    file.replace(0, &text::record(NEW)).unwrap();
    // The same length and time: only the content shows the change.
    let time = fs::metadata(&folder.path).unwrap().modified().unwrap();
    let theirs = POETS[0].replace("France", "Franci");
    fs::write(&folder.path, &theirs).unwrap();
    fs::File::open(&folder.path).unwrap().set_modified(time).unwrap();

    assert!(matches!(file.save(), Err(Error::Changed)));
    assert_eq!((folder.content(), folder.files()), (theirs.clone().into(), 1));
    assert_eq!(file.reopen().unwrap().get(0), Ok(text::record(&theirs)));
    assert_eq!((file.is_modified(), file.get(0)), (true, Ok(text::record(NEW))));
}

#[test]
fn a_rewrite_changes_only_what_it_replaces_and_keeps_every_backup() {
    for form in WRITABLE {
        let original = written(&poets(), form);
        let folder = Folder::with(&original);
        for backup in ["records.bak", "records.2.bak"] {
            let before = folder.content();
            let mut new = AtomicFile::begin(&folder.path).unwrap();
            let second = |entry: Entry, slot: &mut RecordSlot| {
                (entry.place.number == 2).then(|| slot.replace(&text::record(NEW)).unwrap())
            };
            let mut reader = Reader::open(&folder.path, None).unwrap();
            reader.rewrite(&mut new, second, |_| Ok::<(), Error>(())).unwrap();
            assert_eq!(new.commit_with_backup().unwrap(), folder.folder.path().join(backup));
            assert_eq!(fs::read(folder.folder.path().join(backup)).unwrap(), before);
        }
        assert_eq!(folder.content(), written(&[POETS[0], NEW, POETS[2]].map(text::record), form));
    }
}

#[test]
fn a_replacement_fails_if_the_file_changed_meanwhile() {
    let folder = Folder::with("old");
    let mut new = AtomicFile::begin(&folder.path).unwrap();
    new.write_all(b"ours").unwrap();
    fs::write(&folder.path, "theirs").unwrap();
    assert!(matches!(new.commit(), Err(Error::Changed)));
    assert_eq!((folder.content(), folder.files()), ("theirs".into(), 1));
}

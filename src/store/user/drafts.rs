//! Unsaved work, kept in the user's own folder so that a dropped connection loses none of it.
//!
//! A draft is one small file, replaced whole. Its editor holds a lock on a second file beside it,
//! which the system releases however the editor ends; a draft that is not locked is abandoned.
//!
//! Work that the user discards is kept in the same form in the subfolder `discarded`.

use std::fs::{self, DirBuilder, File, OpenOptions};
use std::io::{self, Write};
use std::os::unix::fs::{DirBuilderExt, OpenOptionsExt};
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use base64::prelude::{BASE64_STANDARD, Engine};
use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use crate::catalog::{pack, unpack};
use crate::check::FollowState;
use crate::codec::describe_io_error;
use crate::record::{BLANK, Field, Record, Tag};
use crate::store::Origin;

/// A draft with a higher version is left for the release that wrote it. Version 2 is written only
/// for a draft with unparsed lines, which an earlier release would drop.
const VERSION: u32 = 2;

/// How many discarded drafts are kept. The oldest makes room for a new one.
const DISCARDED_LIMIT: usize = 50;
/// Few drafts have more bytes than this.
const USUAL_SIZE: usize = 16 << 10;

/// A record as it stood in the editor, empty rows included.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Draft {
    pub(crate) origin: Origin,
    pub(crate) mask: String,
    pub(crate) record: Record,
    /// The record as it was opened; none for a new one.
    pub(crate) base: Option<Record>,
    /// The positions of a field and a subfield.
    pub(crate) cursor: (usize, usize),
    /// The element of that subfield, if it has any.
    pub(crate) element: Option<char>,
    /// Which values were filled in, and which were typed over.
    pub(crate) following: FollowState,
    pub(crate) reviews: Vec<DraftReview>,
    pub(crate) when: Timestamp,
}

/// A place that is marked for review.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct DraftReview {
    /// The guessed subfields, as a line of the text form.
    pub(crate) line: String,
    pub(crate) is_whole_field: bool,
    pub(crate) reason: String,
}

#[derive(Serialize, Deserialize)]
struct DraftFile {
    version: u32,
    origin: Origin,
    mask: String,
    record: String,
    base: Option<String>,
    cursor: (usize, usize),
    element: Option<char>,
    #[serde(default)]
    following: FollowState,
    #[serde(default)]
    reviews: Vec<DraftReview>,
    /// The lines of text that are no fields, each with its position in the record. A blank one has
    /// no text.
    #[serde(default)]
    unparsed: Vec<(usize, Option<String>)>,
    milliseconds: i64,
}

/// The folder of one user's drafts.
#[derive(Clone, Debug)]
pub(crate) struct Drafts {
    folder: PathBuf,
}

/// The place for one open record's draft. Dropping it leaves the draft to be offered.
#[derive(Debug)]
pub(crate) struct DraftKeeper {
    folder: PathBuf,
    /// The lock file and its path, once there is a draft.
    lock: Option<(File, PathBuf)>,
}

impl Drafts {
    pub(crate) fn in_folder(folder: impl Into<PathBuf>) -> Self {
        Self { folder: folder.into() }
    }

    pub(crate) fn keeper(&self) -> DraftKeeper {
        DraftKeeper { folder: self.folder.clone(), lock: None }
    }

    /// The drafts that no running editor has, the newest first, each with its keeper.
    pub(crate) fn abandoned(&self) -> Vec<(Draft, DraftKeeper)> {
        let mut found: Vec<_> = self.files().filter_map(|path| self.adopt(&path)).collect();
        found.sort_by_key(|(draft, _)| std::cmp::Reverse(draft.when));
        found
    }

    /// The drafts that the user has discarded.
    pub(crate) fn discarded(&self) -> Self {
        Self::in_folder(self.folder.join("discarded"))
    }

    pub(crate) fn discarded_limit(&self) -> usize {
        DISCARDED_LIMIT
    }

    pub(crate) fn folder(&self) -> &Path {
        &self.folder
    }

    /// Whether it has drafts, be they abandoned or in a running editor's hands.
    pub(crate) fn has_any(&self) -> bool {
        self.files().next().is_some()
    }

    /// Tries whether a draft of a usual size can be written now.
    pub(crate) fn require_room(&self) -> Result<()> {
        let write = || {
            create_private_folder(&self.folder)?;
            tempfile::tempfile_in(&self.folder)?.write_all(&[0; USUAL_SIZE])
        };
        write().map_err(|error| in_folder(&self.folder, &error))
    }

    /// Keeps a copy of work that is being discarded, dated now.
    pub(crate) fn keep_as_discarded(&self, draft: &Draft) -> Result<()> {
        let discarded = self.discarded();
        discarded.keeper().write(&Draft { when: Timestamp::now(), ..draft.clone() })?;
        for (_, mut keeper) in discarded.abandoned().into_iter().skip(DISCARDED_LIMIT) {
            keeper.discard();
        }
        Ok(())
    }

    fn files(&self) -> impl Iterator<Item = PathBuf> {
        let files = fs::read_dir(&self.folder).into_iter().flatten().flatten().map(|it| it.path());
        files.filter(|path| path.extension().is_some_and(|ending| ending == "json"))
    }

    fn adopt(&self, path: &Path) -> Option<(Draft, DraftKeeper)> {
        let lock_path = path.with_extension("lock");
        let lock = private_file(&lock_path).ok()?;
        lock.try_lock().ok()?;
        let file: DraftFile = serde_json::from_slice(&fs::read(path).ok()?).ok()?;
        let keeper = DraftKeeper { folder: self.folder.clone(), lock: Some((lock, lock_path)) };
        Some((file.into_draft()?, keeper))
    }
}

impl DraftKeeper {
    /// Replaces the draft. A kill at any moment leaves the old one or the new.
    pub(crate) fn write(&mut self, draft: &Draft) -> Result<()> {
        self.try_write(draft).map_err(|error| in_folder(&self.folder, &error))
    }

    fn try_write(&mut self, draft: &Draft) -> io::Result<()> {
        let (_, path) = match &mut self.lock {
            Some(lock) => lock,
            none => none.insert(new_lock(&self.folder)?),
        };
        let next = path.with_extension("next");
        private_file(&next)?.write_all(&serde_json::to_vec(&DraftFile::of(draft))?)?;
        fs::rename(next, path.with_extension("json"))
    }

    /// Removes the draft, once its work is saved or given up.
    pub(crate) fn discard(&mut self) {
        if let Some((_lock, path)) = self.lock.take() {
            for ending in ["json", "next", "lock"] {
                // One that stays is offered once more, which loses nothing.
                let _ = fs::remove_file(path.with_extension(ending));
            }
        }
    }
}

fn in_folder(folder: &Path, error: &io::Error) -> anyhow::Error {
    anyhow!("{}: {}", folder.display(), describe_io_error(error))
}

fn create_private_folder(folder: &Path) -> io::Result<()> {
    DirBuilder::new().recursive(true).mode(0o700).create(folder)
}

fn new_lock(folder: &Path) -> io::Result<(File, PathBuf)> {
    create_private_folder(folder)?;
    let named = tempfile::Builder::new().prefix("draft-").suffix(".lock").tempfile_in(folder)?;
    named.as_file().lock()?;
    named.keep().map_err(|error| error.error)
}

fn private_file(path: &Path) -> io::Result<File> {
    OpenOptions::new().write(true).create(true).truncate(true).mode(0o600).open(path)
}

impl DraftFile {
    fn of(draft: &Draft) -> Self {
        let written = |record: &Record| BASE64_STANDARD.encode(pack(record));
        let lines =
            draft.record.fields.iter().enumerate().filter(|(_, it)| it.tag == Tag::UNPARSED);
        let unparsed: Vec<_> =
            lines.map(|(at, line)| (at, line.control.as_deref().map(str::to_owned))).collect();
        let mut record = draft.record.clone();
        record.fields.retain(|field| field.tag != Tag::UNPARSED);
        Self {
            version: if unparsed.is_empty() { 1 } else { VERSION },
            origin: draft.origin.clone(),
            mask: draft.mask.clone(),
            record: written(&record),
            base: draft.base.as_ref().map(written),
            cursor: draft.cursor,
            element: draft.element,
            following: draft.following.clone(),
            reviews: draft.reviews.clone(),
            unparsed,
            milliseconds: draft.when.as_millisecond(),
        }
    }

    fn into_draft(self) -> Option<Draft> {
        let read = |text: &str| unpack(&BASE64_STANDARD.decode(text).ok()?);
        let mut record = read(&self.record)?;
        for (at, text) in self.unparsed {
            let blank = Field::new(Tag::UNPARSED, [BLANK; 2], Vec::new());
            let line = Field { control: text.map(Into::into), ..blank };
            record.fields.insert(at.min(record.fields.len()), line);
        }
        (self.version <= VERSION).then_some(Draft {
            origin: self.origin,
            mask: self.mask,
            record,
            base: match self.base {
                Some(base) => Some(read(&base)?),
                None => None,
            },
            cursor: self.cursor,
            element: self.element,
            following: self.following,
            reviews: self.reviews,
            when: Timestamp::from_millisecond(self.milliseconds).ok()?,
        })
    }
}

#[cfg(test)]
mod tests {
    use std::ffi::OsString;
    use std::os::unix::ffi::OsStringExt;
    use std::os::unix::fs::PermissionsExt;

    use super::*;
    use crate::codec::text::record;

    fn draft(name: &str) -> Draft {
        let path = OsString::from_vec(b"/data/\xE8ap.mrc".to_vec()).into();
        Draft {
            origin: Origin::File { path, position: Some(2) },
            mask: "conor/PN".into(),
            record: record(&format!("200 #1 $a {name} $b")),
            base: Some(record("200 #1 $a C")),
            cursor: (0, 1),
            element: Some('l'),
            following: FollowState::default(),
            reviews: Vec::new(),
            when: Timestamp::UNIX_EPOCH,
        }
    }

    #[test]
    fn a_draft_is_offered_once_its_editor_is_gone_and_until_it_is_discarded() {
        let folder = tempfile::tempdir().unwrap();
        let drafts = Drafts::in_folder(folder.path().join("drafts"));
        let mut keeper = drafts.keeper();
        keeper.write(&draft("Ca")).unwrap();
        keeper.write(&draft("Cankar")).unwrap();
        assert!(drafts.abandoned().is_empty());
        for file in fs::read_dir(&drafts.folder).unwrap() {
            assert_eq!(file.unwrap().metadata().unwrap().permissions().mode() & 0o077, 0);
        }

        drop(keeper);
        let (offered, mut keeper) = drafts.abandoned().pop().unwrap();
        assert_eq!(offered, draft("Cankar"));
        assert!(drafts.abandoned().is_empty(), "two editors would both take it up");
        keeper.discard();
        assert_eq!(fs::read_dir(&drafts.folder).unwrap().count(), 0);
    }

    #[test]
    fn the_last_fifty_discarded_drafts_are_kept_and_never_offered() {
        let folder = tempfile::tempdir().unwrap();
        let drafts = Drafts::in_folder(folder.path());
        for number in 0..50 {
            let when = Timestamp::from_second(number).unwrap();
            drafts.discarded().keeper().write(&Draft { when, ..draft("Kette") }).unwrap();
        }
        drafts.keep_as_discarded(&draft("Murn")).unwrap();
        assert!(drafts.abandoned().is_empty());
        let kept = drafts.discarded().abandoned();
        assert_eq!((kept.len(), &kept[0].0.record), (50, &draft("Murn").record));
        assert_eq!(kept[49].0.when.as_second(), 1);
    }

    #[test]
    fn a_draft_from_a_newer_release_is_left_untouched() {
        let folder = tempfile::tempdir().unwrap();
        let newer = DraftFile { version: VERSION + 1, ..DraftFile::of(&draft("Cankar")) };
        let (path, bytes) =
            (folder.path().join("draft-a.json"), serde_json::to_vec(&newer).unwrap());
        fs::write(&path, &bytes).unwrap();
        assert!(Drafts::in_folder(folder.path()).abandoned().is_empty());
        assert_eq!(fs::read(path).unwrap(), bytes);
    }
}

//! The file that the import screen works on. It is read once, so that what is imported is what was
//! previewed.

use std::path::Path;

use anyhow::{Result, anyhow};

use crate::catalog::{
    Catalog, CatalogError, ImportOptions, ImportOutcome, Progress, ProgressUpdate, Stage,
};
use crate::codec::{self, Encoding, Entry, Reader};
use crate::crosswalk::{Converted, Crosswalks, Loss};
use crate::record::{Dialect, Record};

/// Why a file cannot be read in the encoding that was named or guessed.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub(super) struct EncodingError(pub(super) String);

#[derive(Default)]
pub(super) struct IncomingFile {
    pub(super) records: Vec<IncomingRecord>,
    /// A sentence for each record that cannot be read or converted.
    pub(super) unread: Vec<String>,
    /// What the reader has to say of the whole file, such as the encoding that it guessed.
    pub(super) notes: Vec<String>,
    /// It has UNIMARC or MARC 21 records, which come without an ID.
    pub(super) is_converted: bool,
    /// It is not plainly Unicode, so another encoding may be the right one.
    pub(super) may_be_misread: bool,
}

pub(super) struct IncomingRecord {
    /// Its position in the file, from 1.
    number: usize,
    pub(super) record: Record,
    /// What its conversion to COMARC left out.
    pub(super) losses: Vec<Loss>,
}

impl IncomingFile {
    pub(super) fn read(
        path: &Path,
        encoding: Option<Encoding>,
        catalog: &Catalog,
        progress: Progress,
    ) -> Result<Self> {
        let named = |error| anyhow!("{}: {error}", path.display());
        let undecoded = |error| match error {
            codec::Error::Content(reason) => EncodingError(reason).into(),
            error => named(error),
        };
        let reader = Reader::open_unchecked(path, encoding).map_err(named)?;
        let mut reader = reader.require_encoding().map_err(undecoded)?;
        let (crosswalks, mut file) = (Crosswalks::new(catalog.practice()), Self::default());
        for entry in &mut reader {
            if !progress(ProgressUpdate { stage: Stage::Checking, done: 0, total: 0 }) {
                return Err(CatalogError::Cancelled.into());
            }
            let Entry { place, record, .. } = entry.map_err(undecoded)?;
            file.may_be_misread |= record.is_err();
            let converted = record.map_err(|damage| damage.to_string()).and_then(|record| {
                file.is_converted |= record.dialect() != Dialect::Comarc;
                crosswalks.to_comarc(&record).map_err(|reason| format!("{place}: {reason}"))
            });
            match converted {
                Ok(Converted { record, .. }) if let Some(excess) = record.excess() => {
                    file.unread.push(format!("{place}: {excess}"));
                }
                Ok(Converted { record, left_out: losses }) => {
                    file.records.push(IncomingRecord { number: place.number, record, losses });
                }
                Err(reason) => file.unread.push(reason),
            }
        }
        file.may_be_misread |= !reader.encoding().is_unicode();
        let notes = reader.notes().iter().map(ToString::to_string).collect::<Vec<_>>();
        if reader.is_cut_short() {
            file.unread.extend(notes)
        } else {
            file.notes = notes
        }
        Ok(file)
    }

    pub(super) fn import(
        &self,
        catalog: &Catalog,
        options: &ImportOptions,
        progress: Progress,
    ) -> Result<ImportOutcome> {
        let is_agreed = options.previewed.is_some();
        let mut import = if is_agreed { catalog.import()? } else { catalog.preview_import() };
        for IncomingRecord { number, record, .. } in &self.records {
            import.add_at(*number, catalog.prepare(record, None))?;
        }
        Ok(import.finish_with(options, progress)?)
    }
}

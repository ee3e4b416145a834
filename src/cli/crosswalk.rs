//! `--from-unimarc`, `--to-marc21` and their kin, for the commands that read or write records.

use std::fs::File;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, ensure};

use super::output::{Output, csv_row, is_same_file};
use super::{Context, print_message};
use crate::codec::Encoding;
use crate::crosswalk::{Crosswalks, ExportFacts, Loss};
use crate::record::{Dialect, Record};

/// The options of a command that imports records.
#[derive(clap::Args)]
pub(super) struct FromFormatArgs {
    /// Convert UNIMARC records to COMARC
    #[arg(long, group = "direction")]
    from_unimarc: bool,
    /// Convert MARC 21 records to COMARC
    #[arg(long, group = "direction")]
    from_marc21: bool,
    /// List what the conversion left out in this CSV file, and not on standard error
    #[arg(long, value_name = "CSV", requires = "direction")]
    report: Option<PathBuf>,
}

/// The options of a command that exports records.
#[derive(clap::Args)]
pub(super) struct ToFormatArgs {
    /// Convert COMARC records to UNIMARC
    #[arg(long, group = "direction")]
    to_unimarc: bool,
    /// Convert COMARC records to MARC 21
    #[arg(long, group = "direction")]
    to_marc21: bool,
    /// List what the conversion left out in this CSV file, and not on standard error
    #[arg(long, value_name = "CSV", requires = "direction")]
    pub(super) report: Option<PathBuf>,
}

/// The options of a command that converts in either direction.
#[derive(clap::Args)]
pub(super) struct CrosswalkArgs {
    /// Convert UNIMARC records to COMARC
    #[arg(long, group = "direction")]
    from_unimarc: bool,
    /// Convert MARC 21 records to COMARC
    #[arg(long, group = "direction")]
    from_marc21: bool,
    /// Convert COMARC records to UNIMARC
    #[arg(long, group = "direction")]
    to_unimarc: bool,
    /// Convert COMARC records to MARC 21
    #[arg(long, group = "direction")]
    to_marc21: bool,
    /// List what the conversion left out in this CSV file, and not on standard error
    #[arg(long, value_name = "CSV", requires = "direction")]
    pub(super) report: Option<PathBuf>,
}

impl FromFormatArgs {
    pub(super) fn open(&self, context: &Context) -> Result<(Crosswalk, LossLog)> {
        open(
            other_format(self.from_unimarc, self.from_marc21),
            None,
            self.report.as_deref(),
            context,
        )
    }
}

impl ToFormatArgs {
    pub(super) fn open(&self, context: &Context) -> Result<(Crosswalk, LossLog)> {
        open(None, other_format(self.to_unimarc, self.to_marc21), self.report.as_deref(), context)
    }
}

impl CrosswalkArgs {
    pub(super) fn open(&self, context: &Context) -> Result<(Crosswalk, LossLog)> {
        let from = other_format(self.from_unimarc, self.from_marc21);
        open(from, other_format(self.to_unimarc, self.to_marc21), self.report.as_deref(), context)
    }
}

fn other_format(unimarc: bool, marc21: bool) -> Option<Dialect> {
    unimarc.then_some(Dialect::Unimarc).or(marc21.then_some(Dialect::Marc21))
}

fn open(
    from: Option<Dialect>,
    to: Option<Dialect>,
    report: Option<&Path>,
    context: &Context,
) -> Result<(Crosswalk, LossLog)> {
    let mut crosswalks: Option<Crosswalks> = None;
    if let Some(other) = from.or(to) {
        crosswalks.insert(Crosswalks::new(&context.practice()?)).load(other)?;
    }
    let [from, to] = [from, to].map(|it| it.unwrap_or(Dialect::Comarc));
    let file = report.map(begin_report).transpose()?;
    Ok((Crosswalk { crosswalks, from, to }, LossLog { file, records: 0 }))
}

/// Fails if the report would be written over one of the command's other files.
pub(super) fn require_own_file<'a>(
    report: Option<&Path>,
    others: impl IntoIterator<Item = &'a PathBuf>,
) -> Result<()> {
    let report = report.filter(|report| *report != Path::new("-"));
    let is_taken = report.is_some_and(|it| others.into_iter().any(|other| is_same_file(it, other)));
    ensure!(!is_taken, tr!("unimarc-report-taken"));
    Ok(())
}

/// Opens the report file. An existing file not named `.csv` is overwritten only if it is an earlier
/// report. Otherwise `--report *.mrc` would destroy the first input, which the shell puts in that
/// position.
fn begin_report(path: &Path) -> Result<Output> {
    // The byte-order mark tells a spreadsheet that the file is UTF-8.
    let mut head = Vec::from("\u{feff}");
    csv_row(&mut head, ["record", "id", "place", "value", "outcome"]);
    let mut output = Output::open(Some(path))?;
    if output.is_file() && !path.extension().is_some_and(|end| end.eq_ignore_ascii_case("csv")) {
        let mut start = Vec::new();
        if let Ok(earlier) = File::open(path) {
            earlier.take(head.len() as u64).read_to_end(&mut start)?;
        }
        ensure!(head.starts_with(&start), tr!("unimarc-not-a-report", path = path.display()));
    }
    output.write_all(&head)?;
    Ok(output)
}

/// The conversion that was asked for, which may be none. Workers share it.
pub(super) struct Crosswalk {
    crosswalks: Option<Crosswalks>,
    from: Dialect,
    to: Dialect,
}

/// What one record lost on the way.
#[derive(Default)]
pub(super) struct Losses {
    id: String,
    left_out: Vec<Loss>,
}

impl Crosswalk {
    pub(super) fn is_none(&self) -> bool {
        self.crosswalks.is_none()
    }

    /// Warns when UNIMARC is written in an encoding other than Unicode, because its field 100
    /// always declares Unicode.
    pub(super) fn warn_about_encoding(&self, encoding: Encoding) {
        if self.to == Dialect::Unimarc && !matches!(encoding, Encoding::Utf8 | Encoding::Utf16) {
            print_message(tr!("unimarc-other-encoding", encoding = encoding.to_string()));
        }
    }

    /// The converted record, or why there is none.
    pub(super) fn convert(&self, record: Record) -> Result<(Record, Losses), String> {
        self.export(record, &ExportFacts::default())
    }

    /// Like `convert`, for a record of a catalogue.
    pub(super) fn export(
        &self,
        record: Record,
        facts: &ExportFacts,
    ) -> Result<(Record, Losses), String> {
        let Some(crosswalks) = &self.crosswalks else { return Ok((record, Losses::default())) };
        match (record.dialect(), self.from) {
            (Dialect::Marc21, Dialect::Unimarc) => return Err(tr!("unimarc-is-marc21")),
            (Dialect::Unimarc, Dialect::Marc21) => return Err(tr!("marc21-is-unimarc")),
            _ => {}
        }
        let converted = crosswalks.export(&record, self.to, facts)?;
        let id = record.id().or(crate::crosswalk::number(&record)).unwrap_or_default().to_owned();
        Ok((converted.record, Losses { id, left_out: converted.left_out }))
    }
}

/// The list of losses, record by record.
pub(super) struct LossLog {
    file: Option<Output>,
    records: usize,
}

impl LossLog {
    /// Adds the record at `position` in its input, which counts from 1.
    pub(super) fn add(&mut self, position: usize, losses: &Losses) -> Result<()> {
        let Losses { id, left_out } = losses;
        if left_out.is_empty() {
            return Ok(());
        }
        self.records += 1;
        let Some(file) = &mut self.file else {
            print_message(tr!("unimarc-report-record", position = position.to_string(), id = id));
            for item in left_out {
                print_message(format_args!("  {}", crate::letters::printable(&item.to_string())));
            }
            return Ok(());
        };
        let mut rows = Vec::new();
        for Loss { place, value, reason } in left_out {
            csv_row(&mut rows, [&position.to_string(), id, place, value, &reason.to_string()]);
        }
        file.write_all(&rows).map_err(as_plain_error)
    }

    pub(super) fn finish(self) -> Result<()> {
        self.file.map(Output::finish).transpose().map_err(as_plain_error)?;
        if self.records > 0 {
            print_message(tr!("unimarc-report-total", records = self.records));
        }
        Ok(())
    }
}

/// Turns the error into plain text, so that a closed pipe is reported. Elsewhere a closed pipe ends
/// a command quietly, but here that would hide that the records were not stored.
fn as_plain_error(error: impl std::fmt::Display) -> anyhow::Error {
    anyhow!("{error}")
}

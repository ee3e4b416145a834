//! `maska export --to csv|xlsx`: chosen subfields of the catalogue or of a file, as a spreadsheet.

use std::io::IsTerminal;
use std::path::Path;
use std::sync::LazyLock;

use anyhow::{Context as _, Result, ensure};
use clap::ValueEnum;
use clap::builder::PossibleValue;

use super::Args;
use crate::batch::{SheetForm, SheetLayout, SheetWriter};
use crate::catalog::Entry;
use crate::cli::context::select;
use crate::cli::marked_deleted::MarkedDeleted;
use crate::cli::output::Output;
use crate::cli::work::{ScanProgress, map_hits};
use crate::cli::{Context, Outcome, print_message};
use crate::codec::{Encoding, Form};
use crate::store::Scanned;

/// What `--to` can name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ExportForm {
    Records(Form),
    Csv,
    Xlsx,
}

impl ValueEnum for ExportForm {
    fn value_variants<'a>() -> &'a [Self] {
        static ALL: LazyLock<Vec<ExportForm>> = LazyLock::new(|| {
            let records = Form::value_variants().iter().copied().map(ExportForm::Records);
            records.chain([ExportForm::Csv, ExportForm::Xlsx]).collect()
        });
        &ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        match self {
            Self::Records(form) => form.to_possible_value(),
            Self::Csv => Some(PossibleValue::new("csv").help("The subfields in --columns, as CSV")),
            Self::Xlsx => Some(PossibleValue::new("xlsx").help("The same, as an Excel workbook")),
        }
    }
}

pub(super) fn run(args: &Args, context: &Context) -> Result<Outcome> {
    let columns = args.columns.as_deref().with_context(|| tr!("sheet-no-columns-option"))?;
    let layout = SheetLayout::new(columns)?.with_row_per(args.row_per)?;
    let path = args.output.as_deref().filter(|path| *path != Path::new("-"));
    let is_compressed =
        path.and_then(Path::extension).is_some_and(|it| it.eq_ignore_ascii_case("gz"));
    ensure!(args.to_encoding == Encoding::Utf8 && !is_compressed, tr!("sheet-plain-utf8"));
    let canonical = |path: Option<&Path>| path?.canonicalize().ok();
    if let Some(input) = canonical(args.file.as_deref()) {
        ensure!(
            canonical(path) != Some(input.clone()),
            tr!("print-file-in-use", path = input.display())
        );
    }
    let mut output = Output::open(path)?;
    let form = match args.to {
        ExportForm::Xlsx => SheetForm::Xlsx,
        _ => {
            let is_redirected = || path.is_none() && Path::new("/dev/stdout").is_file();
            SheetForm::Csv { has_byte_order_mark: output.is_file() || is_redirected() }
        }
    };
    let is_on_terminal = path.is_none() && std::io::stdout().is_terminal();
    ensure!(form != SheetForm::Xlsx || !is_on_terminal, tr!("sheet-xlsx-to-terminal"));
    layout.note_on_columns(&context.practice()?.definitions).iter().for_each(print_message);

    let mut has_rows = false;
    let (written, is_whole) = if let Some(file) = &args.file {
        let store = context.stores(&[file], &args.input)?.remove(0);
        let selection = select(&store, args.query.as_deref())?;
        let mut writer = SheetWriter::new(&layout, form, &mut output)?;
        let work = |rows: &mut Vec<_>, it: Scanned| {
            rows.extend(layout.rows(it.number, it.record, it.mask))
        };
        let progress = &mut ScanProgress::new(store.name());
        let damaged = store.scan(&selection, progress, work, |rows: Vec<_>| {
            has_rows |= !rows.is_empty();
            writer.add(rows)
        })?;
        (writer.finish()?, damaged == 0)
    } else {
        let (catalog, query, lost) = args.hits(context)?;
        let mut writer = SheetWriter::new(&layout, form, &mut output)?;
        let marked = MarkedDeleted::new(&catalog.practice().links);
        let work = |hits: Vec<(usize, Entry)>| {
            hits.iter().for_each(|(_, it)| marked.note(it.id, &it.record));
            hits.iter().flat_map(|(_, it)| layout.rows(it.id, &it.record, &it.mask)).collect()
        };
        map_hits(&catalog, &query, work, |rows: Vec<_>| {
            has_rows |= !rows.is_empty();
            writer.add(rows)
        })?;
        marked.report();
        lost.iter().flat_map(|lost| lost.sentences()).for_each(print_message);
        (writer.finish()?, lost.is_none())
    };
    match is_whole {
        true if !has_rows => output.finish_without_records()?,
        true => output.finish()?,
        false => output.finish_keeping_old()?,
    }
    written.left_out.iter().chain(&written.notes).for_each(print_message);
    Ok(Outcome::faults_if(!is_whole || !written.left_out.is_empty()))
}

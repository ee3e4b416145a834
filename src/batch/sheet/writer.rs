//! Writes rows as CSV or as an Excel workbook, so that every cell stays text.

use std::io::Write;

use anyhow::{Result, ensure};
use rust_xlsxwriter::{Color, Format, Workbook};

use super::cell::{FORMULA_SIGNS, TOO_LONG, is_too_long};
use super::{SheetLayout, mangled};
use crate::limits;

const COLUMN_WIDTH: f64 = 28.0;
/// The number format that keeps what is typed into a cell as text.
const TEXT_FORMAT: &str = "@";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SheetForm {
    /// Excel reads UTF-8 only after a byte order mark, which a script does not expect.
    Csv {
        has_byte_order_mark: bool,
    },
    Xlsx,
}

pub(crate) struct SheetWriter<W> {
    out: W,
    /// None for CSV.
    workbook: Option<Workbook>,
    header: Vec<String>,
    /// How many have been written, the header among them.
    pub(super) rows: u32,
    left_out: Vec<String>,
    fragile_cells: usize,
}

/// What there is to say about a sheet that has been written.
pub(crate) struct WrittenSheet {
    /// Without the header.
    pub(crate) rows: usize,
    /// A sentence for each value that the sheet lacks.
    pub(crate) left_out: Vec<String>,
    /// Sentences on what a spreadsheet program would do to it.
    pub(crate) notes: Vec<String>,
}

impl<W: Write + Send> SheetWriter<W> {
    pub(crate) fn new(layout: &SheetLayout, form: SheetForm, mut out: W) -> Result<Self> {
        let header = layout.header();
        let workbook = match form {
            SheetForm::Xlsx => Some(workbook_with(&header)?),
            SheetForm::Csv { has_byte_order_mark } => {
                let mut bytes = Vec::from(if has_byte_order_mark { "\u{feff}" } else { "" });
                csv_row(&mut bytes, &header);
                out.write_all(&bytes)?;
                None
            }
        };
        Ok(Self { out, workbook, header, rows: 1, left_out: Vec::new(), fragile_cells: 0 })
    }

    /// Takes rows from [`SheetLayout::rows`].
    pub(crate) fn add(&mut self, rows: Vec<Vec<String>>) -> Result<()> {
        let Some(workbook) = &mut self.workbook else {
            let mut bytes = Vec::new();
            for row in &rows {
                csv_row(&mut bytes, row);
                self.rows = self.rows.saturating_add(1);
                self.fragile_cells += row.iter().filter(|cell| mangled::is_fragile(cell)).count();
            }
            return Ok(self.out.write_all(&bytes)?);
        };
        let worksheet = workbook.worksheet_from_index(0)?;
        for row in &rows {
            ensure!(self.rows < limits::XLSX_ROWS, tr!("sheet-too-many-rows"));
            for ((column, cell), name) in (0..=u16::MAX).zip(row).zip(&self.header) {
                let fits = !is_too_long(cell);
                if !fits {
                    self.left_out.push(tr!("sheet-too-long", id = &row[0], column = name));
                }
                // A cell without a format of its own has its column's.
                worksheet.write_string(self.rows, column, if fits { cell } else { TOO_LONG })?;
            }
            self.rows += 1;
        }
        Ok(())
    }

    pub(crate) fn finish(mut self) -> Result<WrittenSheet> {
        if let Some(workbook) = &mut self.workbook {
            // With a filter over all columns, sorting takes the fingerprints along.
            let last_column = u16::try_from(self.header.len() - 1)?;
            workbook.worksheet_from_index(0)?.autofilter(0, 0, self.rows - 1, last_column)?;
            // The zip writer prints its own complaint if its output fails, so it gets a buffer.
            self.out.write_all(&workbook.save_to_buffer()?)?;
        }
        let mut notes = Vec::new();
        if self.fragile_cells > 0 {
            notes.push(tr!("sheet-fragile-cells", count = self.fragile_cells));
        }
        notes.extend((self.rows > limits::XLSX_ROWS).then(|| tr!("sheet-csv-too-many-rows")));
        Ok(WrittenSheet { rows: self.rows as usize - 1, left_out: self.left_out, notes })
    }
}

fn workbook_with(header: &[String]) -> Result<Workbook> {
    let mut workbook = Workbook::new();
    let worksheet = workbook.add_worksheet_with_constant_memory()?;
    let text = Format::new().set_num_format(TEXT_FORMAT);
    let (bold, faint) = (text.clone().set_bold(), text.clone().set_font_color(Color::Gray));
    for (column, name) in (0..=u16::MAX).zip(header) {
        let is_fingerprint = usize::from(column) + 1 == header.len();
        worksheet.set_column_format(column, if is_fingerprint { &faint } else { &text })?;
        if column > 0 {
            worksheet.set_column_width(column, COLUMN_WIDTH)?;
        }
        worksheet.write_string_with_format(0, column, name, &bold)?;
    }
    worksheet.set_freeze_panes(1, 1)?;
    Ok(workbook)
}

/// Appends one row of CSV. A cell that a spreadsheet would run as a formula gets an apostrophe.
pub(crate) fn csv_row(out: &mut Vec<u8>, cells: impl IntoIterator<Item: AsRef<str>>) {
    for (index, cell) in cells.into_iter().enumerate() {
        let cell = crate::letters::printable(cell.as_ref());
        let is_formula = cell.trim_start().starts_with(FORMULA_SIGNS);
        // Where the decimal mark is a comma, spreadsheets split rows at semicolons.
        let quote = if cell.contains([',', ';', '"']) { "\"" } else { "" };
        let comma = if index > 0 { "," } else { "" };
        let apostrophe = if is_formula { "'" } else { "" };
        for part in [comma, quote, apostrophe, &cell.replace('"', "\"\""), quote] {
            out.extend_from_slice(part.as_bytes());
        }
    }
    out.push(b'\n');
}

//! The cells of an xlsx, xls or ods workbook, as text.

use std::io::{Cursor, Read};

use anyhow::{Result, ensure};
use calamine::{Data, Reader, SheetType, SheetVisible, Sheets};
use flate2::bufread::DeflateDecoder;

use super::read::{Cell, CellKind, Grid, GridRow};
use crate::limits;

/// A spreadsheet keeps 15 digits of a number, and makes zeros of the rest.
const FIRST_INEXACT: f64 = 1e15;

const ZIP_ENTRY: &[u8] = b"PK\x03\x04";

/// A workbook that is sound, but past a limit.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub(super) struct TooLarge(String);

pub(super) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP_ENTRY) || bytes.starts_with(b"\xd0\xcf\x11\xe0")
}

/// The visible worksheets, and the names of the hidden ones.
pub(super) fn read(bytes: &[u8]) -> Result<(Vec<Grid>, Vec<String>)> {
    check_expansion(bytes).map_err(|error| TooLarge(error.to_string()))?;
    let mut room = limits::SHEET_BYTES;
    let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes))?;
    let (mut grids, mut hidden) = (Vec::new(), Vec::new());
    for sheet in workbook.sheets_metadata().to_vec() {
        if sheet.visible != SheetVisible::Visible {
            hidden.push(sheet.name);
        } else if sheet.typ == SheetType::WorkSheet {
            let rows = rows(&mut workbook, &sheet.name, &mut room)?;
            grids.extend((!rows.is_empty()).then_some(Grid { name: sheet.name, rows }));
        }
    }
    Ok((grids, hidden))
}

/// Unpacks the parts of an xlsx or ods file without keeping them, since the sizes that a ZIP file
/// declares need not be true. A damaged part is left for the workbook's reader to report.
fn check_expansion(bytes: &[u8]) -> Result<()> {
    let (mut unpacked, mut block) = (0, vec![0; 64 << 10]);
    for start in memchr::memmem::find_iter(bytes, ZIP_ENTRY) {
        let Some((header, rest)) = bytes[start..].split_at_checked(30) else { continue };
        let number = |at: usize| usize::from(u16::from_le_bytes([header[at], header[at + 1]]));
        let (is_deflated, name_and_extra) = (number(8) == 8, number(26) + number(28));
        let Some(data) = rest.get(name_and_extra..).filter(|_| is_deflated) else { continue };
        let mut part = DeflateDecoder::new(data);
        while let Ok(count @ 1..) = part.read(&mut block) {
            unpacked += count as u64;
            limits::check_expansion(bytes.len() as u64, unpacked)?;
        }
    }
    Ok(())
}

/// `room` is how many more bytes the cells may take. A text is stored once, however many cells have
/// it, so the file's size does not tell.
fn rows(
    workbook: &mut Sheets<Cursor<&[u8]>>,
    name: &str,
    room: &mut usize,
) -> Result<Vec<GridRow>> {
    let mut rows: Vec<GridRow> = Vec::new();
    let mut add = |row: usize, column: usize, cell: Cell| {
        if cell.is_empty() {
            return Ok(());
        }
        *room = room.saturating_sub(cell.text.len());
        let limit = limits::SHEET_BYTES / limits::MEGABYTE;
        ensure!(
            *room > 0,
            TooLarge(tr!("limit-cells", row = (row + 1).to_string(), limit = limit))
        );
        match rows.last_mut().filter(|last| last.number == row + 1) {
            Some(last) => last.cells.push((column, cell)),
            None => rows.push(GridRow { number: row + 1, cells: vec![(column, cell)] }),
        }
        Ok(())
    };
    // Cell by cell, so that a stray one in a far corner costs nothing.
    if let Sheets::Xlsx(workbook) = workbook {
        let mut cells = workbook.worksheet_cells_reader(name)?;
        while let Some(next) = cells.next_cell_with_formula_metadata()? {
            let cell = cell_of(&next.value.into(), next.formula.is_some());
            add(next.pos.0 as usize, next.pos.1 as usize, cell)?;
        }
    } else {
        let values = workbook.worksheet_range(name)?;
        let formulas = workbook.worksheet_formula(name)?;
        let (top, left) = values.start().unwrap_or_default();
        for (row, column, value) in values.used_cells() {
            let (row, column) = (top as usize + row, left as usize + column);
            let formula = formulas.get_value((row as u32, column as u32));
            add(row, column, cell_of(value, formula.is_some_and(|it| !it.is_empty())))?;
        }
    }
    Ok(rows)
}

/// A formula stands for the result that was saved with it.
fn cell_of(value: &Data, is_formula: bool) -> Cell {
    let (text, kind) = match *value {
        Data::Empty if is_formula => ("=".to_owned(), CellKind::EmptyFormula),
        Data::Empty | Data::String(_) => {
            (value.to_string().replace("_x000D_", "\r"), CellKind::Text)
        }
        Data::Int(number) => return cell_of(&Data::Float(number as f64), is_formula),
        // This is what a lookup gives for an empty cell.
        Data::Float(0.0) if is_formula => ("0".to_owned(), CellKind::EmptyFormula),
        Data::Float(number) if number.abs() >= FIRST_INEXACT => {
            (format!("{number:E}").replace('E', "E+"), CellKind::Text)
        }
        Data::Float(number) if number.fract() == 0.0 => (number.to_string(), CellKind::Text),
        Data::Float(number) => (number.to_string(), CellKind::Converted),
        Data::DateTime(date) => {
            let (year, month, day, ..) = date.to_ymd_hms_milli();
            (format!("{year}-{month:02}-{day:02}"), CellKind::Date)
        }
        Data::DateTimeIso(_) | Data::DurationIso(_) => (value.to_string(), CellKind::Date),
        Data::Bool(_) => (value.to_string().to_uppercase(), CellKind::Converted),
        Data::Error(_) => (value.to_string(), CellKind::Error),
    };
    Cell::new(&text, kind)
}

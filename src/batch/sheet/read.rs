//! Finds the header and the rows of a sheet, in a CSV file or a workbook.

use anyhow::{Context, Result, anyhow, bail, ensure};
use rustc_hash::{FxHashMap, FxHashSet};

use super::cell::{EXACTLY, TOO_LONG, without_apostrophe};
use super::column::Column;
use super::fingerprint::{self, Fingerprint, hash_cell};
use super::workbook;
use crate::batch::table_file;
use crate::check::MatchKey;
use crate::codec::Encoding;
use crate::format::Definitions;
use crate::letters::fold;
use crate::limits;
use crate::record::Tag;

/// Two values may change places on purpose. More mean that a column was sorted or shifted alone.
const MAX_SWAPPED: usize = 2;

/// UTF-8's byte order mark, as a spreadsheet keeps it that took the file for Windows text.
const MISREAD_MARKS: [&str; 3] = ["ï»¿", "ď»ż", "п»ї"];

/// The headings of a first column that is not named by its subfield, without case, accents,
/// punctuation and spaces.
const KEY_NAMES: [(MatchKey, &[&str]); 4] = [
    (MatchKey::Id, &["id", "000x", "cobissid", "cobisssiid", "cobisssrid"]),
    (MatchKey::Isbn, &["isbn", "isbn10", "isbn13"]),
    (MatchKey::Issn, &["issn"]),
    (
        MatchKey::InventoryNumber,
        &[
            "in",
            "inventory",
            "inventorynumber",
            "inventarnastevilka",
            "invst",
            "inventarnibroj",
            "inventarskibroj",
            "invbr",
        ],
    ),
];

/// What a workbook says about a cell besides its text. Every cell of a CSV file is text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum CellKind {
    /// Also a whole number, whose digits are all there.
    #[default]
    Text,
    /// A fraction or a truth value, of which it is not known how it was typed.
    Converted,
    Date,
    Error,
    EmptyFormula,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Cell {
    pub(super) text: String,
    pub(super) kind: CellKind,
    /// The user has said that it is not mangled.
    pub(super) is_exact: bool,
}

impl Cell {
    pub(super) fn new(text: &str, kind: CellKind) -> Self {
        let text = table_file::value_of(text);
        let exact = text.strip_prefix(EXACTLY).map(str::trim_start);
        let text = exact.unwrap_or_else(|| without_apostrophe(&text));
        let text = if text == TOO_LONG { "" } else { text };
        Self { text: text.to_owned(), kind, is_exact: exact.is_some() }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.text.is_empty()
    }
}

/// A worksheet, or a CSV file, without its empty rows and cells.
pub(super) struct Grid {
    pub(super) name: String,
    pub(super) rows: Vec<GridRow>,
}

pub(super) struct GridRow {
    pub(super) number: usize,
    /// Each with its column, from 0.
    pub(super) cells: Vec<(usize, Cell)>,
}

pub(super) struct Sheet {
    pub(super) key: MatchKey,
    pub(super) key_name: String,
    pub(super) columns: Vec<Column>,
    /// The tag for whose fields there is a row each, if the header says so.
    pub(super) row_per: Option<Tag>,
    pub(super) rows: Vec<Row>,
    /// It was not saved in an encoding that would have lost letters.
    pub(super) is_unicode: bool,
    /// Sentences on what was passed over.
    pub(super) notes: Vec<String>,
}

pub(super) struct Row {
    /// As a spreadsheet numbers it, or its line in a CSV file.
    pub(super) number: usize,
    pub(super) key: Cell,
    /// One for each of the sheet's columns.
    pub(super) cells: Vec<Cell>,
    pub(super) fingerprint: Option<Fingerprint>,
    /// Why it cannot be read.
    pub(super) fault: Option<String>,
}

/// Where the header's key and fingerprint stand, among its cells.
#[derive(Clone, Copy)]
struct Header {
    row: usize,
    key: (usize, MatchKey),
    fingerprint: Option<usize>,
}

impl Sheet {
    pub(super) fn read(
        bytes: &[u8],
        encoding: Option<Encoding>,
        definitions: &Definitions,
    ) -> Result<Self> {
        if !workbook::is_workbook(bytes) {
            let is_unicode = encoding_rs::Encoding::for_bom(bytes).is_some()
                || (!bytes.is_ascii() && std::str::from_utf8(bytes).is_ok());
            let (grid, header) = csv_grid(bytes, encoding)?;
            return Ok(Self { is_unicode, ..Self::of_grid(grid, header, true, definitions)? });
        }
        let (grids, mut unused) =
            workbook::read(bytes).map_err(|error| match error.is::<workbook::TooLarge>() {
                true => error,
                false => anyhow!(tr!("sheet-bad-workbook", cause = error.to_string())),
            })?;
        let mut usable = Vec::new();
        for grid in grids {
            match Header::find(&grid) {
                Some(header) => usable.push((grid, header)),
                None => unused.push(grid.name),
            }
        }
        let names: Vec<&str> = usable.iter().map(|(grid, _)| grid.name.as_str()).collect();
        ensure!(names.len() < 2, tr!("sheet-several-worksheets", names = names.join(", ")));
        let (grid, header) = usable.pop().with_context(|| tr!("sheet-no-header"))?;
        let mut sheet = Self::of_grid(grid, header, false, definitions)?;
        if !unused.is_empty() {
            sheet.notes.push(tr!("sheet-unused-worksheets", names = unused.join(", ")));
        }
        Ok(sheet)
    }

    fn of_grid(grid: Grid, header: Header, is_csv: bool, formats: &Definitions) -> Result<Self> {
        let mut grid_rows = grid.rows.into_iter().skip(header.row);
        let names = grid_rows.next().map(|row| row.cells).unwrap_or_default();
        let fingerprint = header.fingerprint.map(|at| &names[at]);
        let (key_at, key_name) = &names[header.key.0];
        let (mut columns, mut places, mut ignored) = (Vec::new(), Vec::new(), Vec::new());
        for (at, Cell { text, .. }) in &names {
            match Column::parse(text) {
                _ if at == key_at || Some(*at) == fingerprint.map(|it| it.0) => {}
                Some(column) if columns.contains(&column) => {
                    bail!(tr!("sheet-column-twice", name = text))
                }
                Some(column) => {
                    columns.push(column);
                    places.push(*at);
                }
                None if text.bytes().take_while(u8::is_ascii_digit).count() > 1 => {
                    bail!(tr!("sheet-bad-heading", name = text))
                }
                None => ignored.push(text.clone()),
            }
        }
        let width = names.last().map_or(0, |(at, _)| at + 1);
        let (mut rows, mut has_unnamed_column) = (Vec::new(), false);
        // A sheet that was laid out for printing repeats its header.
        for GridRow { number, cells } in grid_rows.filter(|row| row.cells != names) {
            let empty = vec![Cell::default(); columns.len()];
            let mut row =
                Row { number, key: Cell::default(), cells: empty, fingerprint: None, fault: None };
            for (at, cell) in cells {
                if at == *key_at {
                    row.key = cell;
                } else if let Ok(column) = places.binary_search(&at) {
                    row.cells[column] = cell;
                } else if Some(at) == fingerprint.map(|it| it.0) {
                    row.fingerprint = Fingerprint::parse(&cell.text);
                    row.fault = row.fingerprint.is_none().then(|| tr!("sheet-bad-fingerprint"));
                } else if is_csv && at >= width {
                    row.fault = Some(tr!("sheet-row-too-wide", cell = cell.text));
                } else {
                    has_unnamed_column |= names.iter().all(|(named, _)| *named != at);
                }
            }
            if !row.key.is_empty() || row.fault.is_some() || !row.cells.iter().all(Cell::is_empty) {
                rows.push(row);
            }
        }
        let mut notes = Vec::from_iter(has_unnamed_column.then(|| tr!("sheet-unnamed-column")));
        if !ignored.is_empty() {
            notes.push(tr!("sheet-ignored-columns", names = ignored.join(", ")));
        }
        notes.extend(fingerprint.is_none().then(|| tr!("sheet-no-fingerprints")));
        let row_per = fingerprint.and_then(|(_, it)| it.text.split(' ').nth(1)?.parse().ok());
        let (key, key_name) = (header.key.1, key_name.text.clone());
        let sheet = Self { key, key_name, columns, row_per, rows, is_unicode: true, notes };
        sheet.check_columns(formats).map(|()| sheet)
    }

    /// Refuses a column that is no subfield, such as `2024`, and one that has moved on its own.
    fn check_columns(&self, definitions: &Definitions) -> Result<()> {
        for (at, column) in self.columns.iter().enumerate() {
            let exported = |row: &Row| row.fingerprint.as_ref()?.hash_of(column);
            let cells = self.rows.iter().filter_map(|row| Some((exported(row)?, &row.cells[at])));
            let cells: Vec<_> = cells.collect();
            let is_known = !cells.is_empty() || column.is_defined(definitions);
            ensure!(is_known, tr!("sheet-bad-heading", name = column.to_string()));
            ensure!(!has_moved(&cells), tr!("sheet-column-sorted", name = column.to_string()));
        }
        Ok(())
    }
}

/// Whether several values have left their rows and stand in others. Each of a column's cells comes
/// with the hash that it was exported with.
///
/// A value that its own row still has is only copied, as when `Bgd` is corrected to `Beograd`.
fn has_moved(cells: &[(u32, &Cell)]) -> bool {
    let hashed = cells.iter().map(|&(old, cell)| (old, hash_cell(&cell.text), cell));
    let edited: Vec<_> = hashed.filter(|(old, new, _)| old != new).collect();
    let mut displaced = FxHashMap::<u32, usize>::default();
    edited.iter().for_each(|(old, ..)| *displaced.entry(*old).or_default() += 1);
    let (mut moved, mut values) = (0, FxHashSet::default());
    for (_, new, cell) in edited {
        match displaced.get_mut(&new) {
            Some(_) if cell.is_exact => return false,
            Some(count @ 1..) => {
                *count -= 1;
                moved += 1;
                values.insert(new);
            }
            _ => {}
        }
    }
    moved > MAX_SWAPPED && values.len() > 1
}

impl Header {
    /// The first row that names a key and another subfield.
    fn find(grid: &Grid) -> Option<Self> {
        let mut rows = grid.rows.iter().take(limits::TITLE_ROWS + 1).enumerate();
        rows.find_map(|(row, GridRow { cells, .. })| {
            let names = || cells.iter().map(|(_, cell)| cell.text.as_str()).enumerate();
            let is_fingerprint = |name: &str| {
                let first_word = name.split(' ').next().unwrap_or_default();
                first_word.eq_ignore_ascii_case(fingerprint::HEADING)
            };
            let fingerprint = names().find(|it| is_fingerprint(it.1)).map(|it| it.0);
            let named_keys = || names().filter_map(|(at, name)| Some((at, named_key(name)?)));
            let first_column = Column::parse(&cells.first()?.1.text);
            // In an exported sheet the ID finds the record, wherever its column has been moved.
            // So it does in any other, unless the first column is a number that identifies it too.
            let id = named_keys().find(|it| it.1 == MatchKey::Id);
            let key = match first_column.map(|it| (it, MatchKey::of_path(it.path()))) {
                _ if fingerprint.is_some() => id,
                Some((Column { tag, code }, key @ MatchKey::Subfield(_)))
                    if !MatchKey::InventoryNumber.is_in(tag, code) =>
                {
                    id.or(Some((0, key)))
                }
                first => first.map(|(_, key)| (0, key)),
            };
            let key = key.or_else(|| named_keys().next().filter(|_| fingerprint.is_none()))?;
            let has_column = names().any(|(at, name)| at != key.0 && Column::parse(name).is_some());
            has_column.then_some(Self { row, key, fingerprint })
        })
    }
}

fn named_key(name: &str) -> Option<MatchKey> {
    let unmarked = MISREAD_MARKS.iter().find_map(|mark| name.strip_prefix(mark));
    let name = fold(unmarked.unwrap_or(name)).replace(|sign: char| !sign.is_alphanumeric(), "");
    KEY_NAMES.iter().find(|(_, names)| names.contains(&name.as_str())).map(|(key, _)| *key)
}

/// The rows of a CSV file, split at the separator that gives it a header.
fn csv_grid(bytes: &[u8], encoding: Option<Encoding>) -> Result<(Grid, Header)> {
    let (text, named_separator) =
        table_file::text_of(bytes, encoding).map_err(anyhow::Error::msg)?;
    let grid_of = |text: &str, separator| {
        let rows = table_file::rows(text, separator).map_err(|(_, message)| anyhow!(message))?;
        let rows = rows.into_iter().map(|row| {
            let cells = row.cells.iter().map(|text| Cell::new(text, CellKind::Text)).enumerate();
            let cells = cells.filter(|(_, cell)| !cell.is_empty()).collect();
            GridRow { number: row.line.unwrap_or_default(), cells }
        });
        anyhow::Ok(Grid { name: String::new(), rows: rows.collect() })
    };
    let start: String = text.split_inclusive('\n').take(limits::TITLE_ROWS * 4).collect();
    let header_with = |separator: u8| {
        let grid = grid_of(&start, separator).ok()?;
        let header = Header::find(&grid)?;
        Some((header.row, std::cmp::Reverse(grid.rows[header.row].cells.len()), separator))
    };
    let separators = named_separator.map_or_else(|| b",;\t|".to_vec(), |it| vec![it]);
    let best = separators.into_iter().filter_map(header_with).min();
    let grid = grid_of(&text, best.with_context(|| tr!("sheet-no-header"))?.2)?;
    // A quote that is left open swallows the rows after it.
    let has_break = |row: &&GridRow| row.cells.iter().any(|(_, cell)| cell.text.contains('\n'));
    if let Some(row) = grid.rows.iter().rfind(has_break)
        && text.matches('"').count() % 2 == 1
    {
        bail!(tr!("sheet-row", row = row.number, problem = tr!("batch-table-line-break")));
    }
    let header = Header::find(&grid).with_context(|| tr!("sheet-no-header"))?;
    Ok((grid, header))
}

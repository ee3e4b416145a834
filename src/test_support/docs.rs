//! Helpers for the tests that generate pages of `docs/`.

use std::path::Path;

/// One row of a Markdown table.
pub(crate) fn row(cells: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let cells = cells.into_iter().map(|cell| format!("| {} ", cell.as_ref().replace('|', "\\|")));
    cells.chain(["|\n".to_owned()]).collect()
}

/// The header of a Markdown table.
pub(crate) fn head<const N: usize>(titles: [&str; N]) -> String {
    row(titles) + &row(["---"; N])
}

/// Fails unless the file holds `page`. With `MASKA_UPDATE_DOCS` set, it writes the file first.
pub(crate) fn assert_current(file: &str, page: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(file);
    if std::env::var_os("MASKA_UPDATE_DOCS").is_some() {
        std::fs::write(&path, page).unwrap();
    }
    let stored = std::fs::read_to_string(&path).unwrap_or_default();
    assert!(stored == page, "{file} is stale: run MASKA_UPDATE_DOCS=1 cargo test");
}

//! Reads the file of record IDs that `IDS=` names.

use std::path::Path;

use rustc_hash::FxHashSet;

use crate::limits;
use crate::record::RecordId;

/// How xlsx and ods files start, and how xls files do.
const WORKBOOK_SIGNATURES: [&[u8]; 2] = [b"PK\x03\x04", b"\xD0\xCF\x11\xE0"];

pub(super) type IdSet = FxHashSet<RecordId>;

/// The error is a sentence that names the file.
pub(super) fn read(path: &Path) -> Result<IdSet, String> {
    let read = || {
        // The editor reads it while its name is typed, and must not wait for a pipe or a device.
        let about = path.metadata().map_err(|error| error.to_string())?;
        if !about.is_file() || about.len() > limits::ID_LIST_BYTES {
            return Err(tr!("search-ids-not-a-file"));
        }
        let bytes = std::fs::read(path).map_err(|error| error.to_string())?;
        if WORKBOOK_SIGNATURES.iter().any(|start| bytes.starts_with(start)) {
            return Err(tr!("search-ids-workbook"));
        }
        // This also reads UTF-16, which Excel saves. Only digits matter, so any other encoding will do.
        parse(&encoding_rs::UTF_8.decode(&bytes).0)
    };
    read().map_err(|cause| format!("{}: {cause}", path.display()))
}

/// Takes the ID that starts each line. Several numbers side by side are all IDs if that is the only
/// line, and are columns under a header that starts with `ID`. Elsewhere they could be either.
fn parse(text: &str) -> Result<IdSet, String> {
    let lines = text.lines().flat_map(|line| line.split('\r')).map(|line| line.trim_matches(' '));
    let lines = lines.zip(1_usize..).filter(|(line, _)| !line.starts_with('#'));
    let mut lines: Vec<_> = lines.filter(|(line, _)| cells(line).next().is_some()).collect();
    let is_header = |line| cells(line).next().is_some_and(|it| it.eq_ignore_ascii_case("id"));
    let has_header = lines.first().is_some_and(|(line, _)| is_header(line));
    lines.drain(..usize::from(has_header));
    let mut ids = IdSet::default();
    for &(line, number) in &lines {
        let leading: Vec<RecordId> = cells(line).map_while(|it| it.parse().ok()).collect();
        match leading[..] {
            _ if leading.is_empty()
                || line.starts_with([',', ';'])
                || (has_header && line.starts_with('\t')) =>
            {
                return Err(tr!("search-ids-bad-line", line = number));
            }
            [first, ..] if has_header || leading.len() == 1 => _ = ids.insert(first),
            _ if lines.len() == 1 && leading.len() == cells(line).count() => ids.extend(leading),
            _ => return Err(tr!("search-ids-several", line = number)),
        }
    }
    if ids.is_empty() { Err(tr!("search-ids-empty")) } else { Ok(ids) }
}

fn cells(line: &str) -> impl Iterator<Item = &str> {
    line.split(|c: char| c.is_whitespace() || ",;\"".contains(c)).filter(|it| !it.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_hits_and_sheets_are_read() {
        for text in [
            "51\n\n# checked\n052\n51\n",
            "51, 52",
            "51\tcobib/M\t1984\r\n52\tcobib/M\tHlapci\r\n",
            "ID;100c\n\"51\";1902\n;\n52;1910\n",
        ] {
            assert_eq!(parse(text), Ok([51, 52].map(RecordId).into_iter().collect()), "{text}");
        }
    }

    #[test]
    fn a_doubtful_line_is_named() {
        for text in ["51\nHlapci\n", "51\n52,1902\n", "ID;100c\n;1902\n", "51\n51-58\n"] {
            assert!(parse(text).unwrap_err().contains("Line 2"), "{text}");
        }
        assert!(parse("ID\n").is_err());
    }
}

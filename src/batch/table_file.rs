//! Reads a table of old and new values from CSV, as spreadsheets save it.

use std::borrow::Cow;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1250, WINDOWS_1251};

use super::table::{Table, with_plain_spaces};
use crate::codec;
use crate::config::ConfigError;
use crate::limits;

const LATIN_LETTERS: &str = "čćđšžČĆĐŠŽáäéëíóöőôúüűýßÁÄÉÍÓÖÚÜ";
const SIGNS: &str = "„“”‘’‚«»‹›–—…©§°€×·±•\u{a0}";
/// What Windows-1250 makes of š and ž in ISO 8859-2, and of č and š in CP852.
const MISREAD_LETTERS: [char; 4] = ['ą', 'ľ', 'ź', 'ç'];

/// A first row of two of these words is a header. Any other header is only a row that is not used.
const HEADER_WORDS: [&str; 16] = [
    "old",
    "new",
    "from",
    "to",
    "old value",
    "new value",
    "staro",
    "novo",
    "stara vrednost",
    "nova vrednost",
    "stari",
    "novi",
    "stara",
    "nova",
    "старо",
    "ново",
];

/// Reads the first two columns. A row whose second cell is empty is not decided yet, and maps nothing.
pub(super) fn read(path: &Path) -> Result<Table, ConfigError> {
    let in_file = |message| ConfigError::in_file(path.display(), message);
    let path = &crate::config::restriction::recipe_file(path).map_err(in_file)?;
    let bytes =
        limits::read_file(path, limits::SHEET_BYTES).map_err(|error| in_file(error.to_string()))?;
    parse(&bytes).map_err(|(line, message)| ConfigError { line, ..in_file(message) })
}

/// An error: the line number, if it is known, and the message.
pub(super) type Mistake = (Option<usize>, String);

pub(super) struct Row {
    pub(super) line: Option<usize>,
    pub(super) cells: Vec<String>,
}

/// The text of a CSV file with line feeds for its line ends, and the separator if the file names it.
/// `encoding` is the one that the user has named, and counts unless the file is in Unicode.
pub(super) fn text_of(
    bytes: &[u8],
    encoding: Option<codec::Encoding>,
) -> Result<(String, Option<u8>), String> {
    let text = decode(bytes, encoding).ok_or_else(|| tr!("batch-table-not-text"))?;
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    // Excel may name the separator on a line of its own. The line feed keeps the numbering true.
    let named = text.strip_prefix("sep=").filter(|rest| rest.as_bytes().get(1) == Some(&b'\n'));
    Ok(match named {
        Some(rest) => (rest[1..].to_owned(), Some(rest.as_bytes()[0])),
        None => (text, None),
    })
}

fn parse(bytes: &[u8]) -> Result<Table, Mistake> {
    let (text, separator) = text_of(bytes, None).map_err(|message| (None, message))?;
    let separator = separator.unwrap_or_else(|| separator_of(&text));
    let rows = rows(&text, separator)?;
    refuse_spreadsheet_damage(&rows)?;
    let has_open_quote = text.matches('"').count() % 2 == 1;
    let second_cell = rows.first().and_then(|row| row.cells.get(1));
    let has_spaces_between = second_cell.is_some_and(|cell| cell.starts_with(' '));
    let mut table = Table::default();
    for (position, Row { line, cells }) in rows.iter().enumerate() {
        let mistake = |message| Err((*line, message));
        // A remark may run over several lines, but an open quote would swallow the rows after it.
        if cells
            .iter()
            .take(if has_open_quote { usize::MAX } else { 2 })
            .any(|it| it.contains('\n'))
        {
            return mistake(tr!("batch-table-line-break"));
        }
        let [old, new, remarks @ ..] = &cells[..] else {
            return mistake(tr!("batch-table-columns", count = cells.len()));
        };
        // In a table that was typed, `Bgd,Beograd, Srbija` is a value that lacks its quotes.
        if let Some(third) =
            remarks.first().filter(|it| !it.trim().is_empty() && separator != b'\t')
            && ((third.starts_with(' ') && !has_spaces_between)
                || (separator == b',' && cells.len() > rows[0].cells.len()))
        {
            let separator = char::from(separator);
            return mistake(tr!(
                "batch-table-split-value",
                cell = third.trim(),
                separator = separator
            ));
        }
        let is_header_word = |cell: &str| HEADER_WORDS.contains(&cell.to_lowercase().as_str());
        match (&*value_of(old), &*value_of(new)) {
            (_, "") => {}
            ("", _) => return mistake(tr!("batch-table-no-old")),
            (old, new) => {
                table.add(old, new).map_err(|message| (*line, message))?;
                table.has_header |= position == 0 && is_header_word(old) && is_header_word(new);
            }
        }
    }
    if table.is_empty() { Err((None, tr!("batch-table-empty"))) } else { Ok(table) }
}

/// The separator that splits the most rows. In a tie the comma loses, since it is the
/// likeliest to be part of a value.
fn separator_of(text: &str) -> u8 {
    let split_rows = |separator: &u8| {
        let rows = rows(text, *separator).unwrap_or_default();
        let split = rows.iter().filter(|row| row.cells.len() > 1);
        // A separator inside a quoted cell leaves the halves with one quote each.
        let is_whole = |cell: &String| cell.matches('"').count().is_multiple_of(2);
        (split.clone().count(), split.filter(|row| row.cells.iter().all(is_whole)).count())
    };
    [b',', b';', b'\t'].into_iter().max_by_key(split_rows).unwrap_or(b',')
}

/// The rows that have something in them.
pub(super) fn rows(text: &str, separator: u8) -> Result<Vec<Row>, Mistake> {
    let text = &without_spaces_before_quotes(text, separator.into());
    let mut builder = csv::ReaderBuilder::new();
    builder.has_headers(false).flexible(true).delimiter(separator);
    let mut rows = Vec::new();
    for row in builder.from_reader(text.as_bytes()).records() {
        let row = row.map_err(|error| (None, error.to_string()))?;
        // The reader's position is that of the blank lines before the row.
        let line = row.position().map(|position| {
            let start = text.get(position.byte() as usize..).unwrap_or_default();
            position.line() as usize + start.bytes().take_while(|&byte| byte == b'\n').count()
        });
        if row.iter().any(|cell| !cell.trim().is_empty()) {
            rows.push(Row { line, cells: row.iter().map(str::to_owned).collect() });
        }
    }
    Ok(rows)
}

/// The CSV reader takes a quote for text unless it opens its cell, which it does not in
/// `Lj, "Ljubljana, Šiška"`. The space is moved inside the quote, where it is trimmed later.
fn without_spaces_before_quotes(text: &str, separator: char) -> String {
    let (mut plain, mut is_quoted) = (String::with_capacity(text.len()), false);
    for sign in text.chars() {
        if sign == '"' {
            let before = plain.trim_end_matches(' ');
            if !is_quoted && (before.is_empty() || before.ends_with([separator, '\n'])) {
                plain.insert(before.len(), sign);
                is_quoted = true;
                continue;
            }
            // A doubled quote closes the cell and opens it again.
            is_quoted = !is_quoted && plain.ends_with('"');
        }
        plain.push(sign);
    }
    plain
}

/// The value of a cell. `="070"` is how some programs make a spreadsheet keep zeros.
pub(super) fn value_of(cell: &str) -> Cow<'_, str> {
    let inside = cell.trim().strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"'));
    with_plain_spaces(inside.filter(|it| !it.contains('"')).unwrap_or(cell))
}

/// Refuses the rows in which a spreadsheet has left something other than a value.
fn refuse_spreadsheet_damage(rows: &[Row]) -> Result<(), Mistake> {
    let find = |is_damaged: fn(&str) -> bool| {
        let mut damaged = rows.iter().filter_map(|row| {
            let [old, new] =
                [0, 1].map(|at| value_of(row.cells.get(at).map_or("", String::as_str)));
            let is_decided = !new.is_empty();
            let cell = [old, new].into_iter().find(|cell| is_decided && is_damaged(cell))?;
            Some((row.line?, cell))
        });
        let (line, cell) = damaged.next()?;
        let lines = std::iter::once(line).chain(damaged.map(|(line, _)| line));
        Some((line, cell, lines.map(|it| it.to_string()).collect::<Vec<_>>().join(", ")))
    };
    if let Some((line, cell, lines)) = find(is_error_or_formula) {
        return Err((Some(line), tr!("batch-table-error", cell = cell, lines = lines)));
    }
    match find(has_exponent) {
        Some((line, cell, lines)) => {
            Err((Some(line), tr!("batch-table-exponent", cell = cell, lines = lines)))
        }
        None => Ok(()),
    }
}

/// `#N/A`, `#REF!` and `#NAME?` in any language, `#####`, LibreOffice's `Err:502`, or `=VLOOKUP(…)`.
pub(super) fn is_error_or_formula(cell: &str) -> bool {
    let is_capitals = |name: &str| {
        name.starts_with(char::is_uppercase)
            && !name.contains(|c: char| c.is_lowercase() || c == ' ')
    };
    if let Some(name) = cell.strip_prefix('#') {
        let is_error = name.ends_with(['!', '?']) || name.contains(['/', '_']) || name == "NV";
        return (is_error && is_capitals(name))
            || (name.len() > 2 && name.bytes().all(|it| it == b'#'));
    }
    let function = cell.strip_prefix('=').and_then(|rest| rest.split_once('('));
    function.is_some_and(|(name, _)| is_capitals(name))
        || cell.strip_prefix("Err:").is_some_and(|code| code.parse::<u16>().is_ok())
}

/// `9.78863E+12`, which is what a spreadsheet leaves of an ISBN that it took for a number.
pub(super) fn has_exponent(cell: &str) -> bool {
    cell.contains("E+") && cell.replace(',', ".").parse::<f64>().is_ok()
}

/// Unicode, or one of the two Windows encodings that spreadsheets here save in, if it is clear which.
fn decode(bytes: &[u8], named: Option<codec::Encoding>) -> Option<Cow<'_, str>> {
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    let (text, _, damaged) = marked.unwrap_or(UTF_8).decode(bytes);
    let text = match named {
        _ if !damaged => text,
        _ if marked.is_some() => return None,
        Some(named) => named.decode(bytes).ok()?,
        None => from_windows(bytes)?,
    };
    (!text.contains(|c: char| c.is_ascii_control() && !c.is_ascii_whitespace())).then_some(text)
}

fn from_windows(bytes: &[u8]) -> Option<Cow<'_, str>> {
    let read = |encoding: &'static Encoding| encoding.decode_without_bom_handling(bytes).0;
    let (latin, cyrillic) = (read(WINDOWS_1250), read(WINDOWS_1251));
    let is_plain = |sign: char| sign.is_ascii() || SIGNS.contains(sign);
    let is_latin = latin.chars().all(|sign| is_plain(sign) || LATIN_LETTERS.contains(sign));
    let is_cyrillic = (cyrillic.split(|sign: char| is_plain(sign) && !sign.is_alphabetic()))
        .all(|word| word.is_ascii() || word.chars().all(|letter| ('Ѐ'..='џ').contains(&letter)));
    match (is_latin, is_cyrillic) {
        (true, false) => Some(latin),
        (false, true) => Some(cyrillic),
        (false, false) => is_latin_with_foreign_words(&latin).then_some(latin),
        (true, true) => (latin == cyrillic).then_some(latin),
    }
}

/// Whether text that was read as Windows-1250 is right, although it has words such as `Dvořák`.
fn is_latin_with_foreign_words(text: &str) -> bool {
    let words = text.split(|sign: char| !sign.is_alphabetic()).filter(|word| !word.is_ascii());
    // Misread Cyrillic has nothing but accented letters.
    let is_misread = |word: &str| {
        word.split(|letter: char| letter.is_ascii()).any(|run| run.chars().count() > 3)
    };
    let with_ascii = words.clone().filter(|word| word.contains(|letter: char| letter.is_ascii()));
    // The other Latin encodings have no common letter where this one has š and ž.
    let is_windows = text.contains(['š', 'ž', 'Š', 'Ž'])
        || !text.contains(MISREAD_LETTERS)
        || (text.contains('č') && !text.contains(['ą', 'ľ']));
    is_windows
        && text.chars().all(|sign| sign.is_ascii() || sign.is_alphabetic() || SIGNS.contains(sign))
        && with_ascii.count() * 2 > words.clone().count()
        && !words.clone().any(is_misread)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_table_is_read_as_spreadsheets_save_it() {
        let utf16: Vec<u8> =
            "\u{feff}Bgd\tČačak, grad\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
        for saved in [
            "old,new\nBgd,\"Čačak, grad\"\nNS,\n".as_bytes(),
            "\u{feff}Bgd;Čačak, grad;;\r\n;;;\r\n".as_bytes(),
            "sep=|\r\nBgd|C\u{30c}ačak, grad".as_bytes(),
            "old, new, remark\nBgd, \"Čačak, grad\", \"a \"\"b\"\", c\"".as_bytes(),
            "old, new, remark\nBgd,\"Čačak, grad\", checked".as_bytes(),
            b"Bgd;\xC8a\xE8ak, grad\r",
            &utf16,
        ] {
            let table = parse(saved).unwrap();
            assert_eq!((table.get("Bgd"), table.get("NS")), (Some("Čačak, grad"), None));
        }
        assert_eq!(parse(b"Bgd;\xCD\xE8\xF8").unwrap().get("Bgd"), Some("Ниш"));
    }

    #[test]
    fn foreign_words_do_not_hide_the_encoding() {
        for word in ["L'île", "François", "Dvořák", "Łódź", "21 × 30 cm"] {
            let text = format!("Čas in življenje;{word}");
            assert_eq!(decode(&WINDOWS_1250.encode(&text).0, None).unwrap(), text);
        }
        assert_eq!(decode(&WINDOWS_1251.encode("Рад;Windowsу и Београд").0, None), None);
    }

    #[test]
    fn a_named_encoding_counts_unless_the_file_is_in_unicode() {
        for saved in [&b"Ni\xB9"[..], "Niš".as_bytes()] {
            assert_eq!(decode(saved, Some(codec::Encoding::Iso8859_2)).unwrap(), "Niš");
        }
    }

    #[test]
    fn an_encoding_that_cannot_be_told_is_refused() {
        // ISO 8859-2, CP852, and a letter that is č or и.
        for saved in [&b"Nis;Ni\xB9"[..], b"Cacak;\xACa\x9Fak", b"a;\xE8"] {
            assert!(parse(saved).unwrap_err().1.contains("CSV UTF-8"));
        }
    }

    #[test]
    fn codes_get_back_the_zeros_that_a_spreadsheet_dropped() {
        let restored = |saved: &str| {
            let mut table = parse(saved.as_bytes()).unwrap();
            table.restore_zeros(["070", "730", "1.01", "1.10"].into_iter());
            table
        };
        let table = restored("70;730\naut;70\n1,1;1,01");
        assert_eq!(
            ["070", "aut", "1.10"].map(|old| table.get(old)),
            ["730", "070", "1.01"].map(Some)
        );
        assert_eq!(restored("70;730\naut;070").get("070"), None);
    }

    #[test]
    fn a_mistake_names_its_line() {
        for (saved, line) in
            [("a,b\n\nc,d,e", 3), ("a;b\nc", 2), ("a,b\na,c", 2), ("a,b\n,c", 2), ("a,\"b\nc,d", 1)]
        {
            assert_eq!(parse(saved.as_bytes()).unwrap_err().0, Some(line), "{saved}");
        }
        assert!(parse(b"").is_err() && parse(b"PK\x03\x04,\x00").is_err());
    }

    #[test]
    fn a_no_break_space_is_a_space_and_remarks_are_ignored() {
        for saved in [
            "Novi\u{a0}Sad;N.\u{a0}Sad;checked, twice",
            "old,new,remark\n\u{200b}Novi Sad\u{a0},N. Sad,\"see\nabove; or not\"\nNS,,#N/A",
            "Bgd\tBeograd\nNovi Sad\tN. Sad\t #REF!",
            "Novi Sad, \"N. Sad\", checked",
        ] {
            let table = parse(saved.as_bytes()).unwrap();
            assert_eq!(
                ["Novi Sad", "Novi\u{202f}Sad"].map(|old| table.get(old)),
                [Some("N. Sad"); 2]
            );
        }
        assert!(parse(b"Bgd,Beograd, Srbija").unwrap_err().1.contains("in quotes"));
    }

    #[test]
    fn what_a_spreadsheet_left_in_place_of_a_value_is_refused_by_row() {
        for cell in
            ["#N/A", "#DIV/0!", "#IME?", "#Н/Д", "#####", "Err:502", "=VLOOKUP(A1)", "9,78863E+12"]
        {
            let saved = format!("a, b;c\nd, e;{cell}\nf, g;h\n{cell};i, j");
            let (line, message) = parse(saved.as_bytes()).unwrap_err();
            assert!(
                line == Some(2) && message.contains(cell) && message.ends_with("2, 4."),
                "{message}"
            );
        }
        assert_eq!(parse(b"C#;#1\n#MeToo!;= Title").unwrap().get("C#"), Some("#1"));
    }

    #[test]
    fn unused_rows_are_counted_without_the_header() {
        let mut table = parse(b"Old;New\nBgd;Beograd\nNS;Novi Sad").unwrap();
        table.name = Some("places".into());
        assert!(table.unused_rows().unwrap().contains("2 of 2 (\"Bgd\", \"NS\"). No value"));
        table.get("Bgd");
        assert_eq!(table.unused_rows().unwrap(), "Unused rows of places: 1 of 2 (\"NS\").");
        table.get("NS");
        assert_eq!(table.unused_rows(), None);
    }
}

//! A cataloguer at a real editor, who finds a book, adds a word to its title, and saves it.

use std::ops::Range;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

use crate::SEED;
use crate::bench_dir::BenchDir;
use crate::terminal::Terminal;

/// The milliseconds between two keys.
const KEY_PAUSE: Range<u64> = 120..360;
/// Each word is a number that is spelled in these letters, so no two saves add the same one.
const LATIN_DIGITS: &str = "bakemiporu";
const CYRILLIC_DIGITS: &str = "бакемипору";

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Pace {
    Human,
    /// Text is pasted.
    Quick,
}

#[derive(Clone)]
pub(crate) struct Book {
    id: u64,
    isbn: String,
    pub(crate) year: u16,
    is_cyrillic: bool,
}

pub(crate) struct Save {
    pub(crate) id: u64,
    pub(crate) word: String,
    pub(crate) at: Instant,
    /// From the key to "Saved" on the screen, or the error if that never came.
    pub(crate) milliseconds: Result<f64>,
}

pub(crate) struct Cataloguer {
    terminal: Terminal,
    number: usize,
    books: Vec<Book>,
    corrected: usize,
    /// The book that is open, and the word that was added to it.
    open: Option<(u64, String)>,
    saves: Vec<Save>,
    /// A save was not answered, so nothing more can be typed.
    is_stuck: bool,
    random: fastrand::Rng,
}

impl Book {
    pub(crate) fn new(id: u64, text: &str) -> Result<Self> {
        let after = |start| text.split_once(start)?.1.split_whitespace().next();
        Ok(Self {
            id,
            isbn: after("010 ## $a ").context("no ISBN")?.to_owned(),
            year: after("100 ## $c ").context("no year")?.parse()?,
            is_cyrillic: text.contains("$l cb"),
        })
    }
}

impl Cataloguer {
    /// Each has a home folder of their own, for their drafts.
    pub(crate) fn start(
        dir: &BenchDir,
        catalog: &str,
        number: usize,
        books: Vec<Book>,
    ) -> Result<Self> {
        let home = dir.path(&format!("home-{number}"));
        std::fs::create_dir_all(&home)?;
        let mut editor = dir.maska(&["--catalog", catalog]);
        Ok(Self {
            terminal: Terminal::start(editor.env("HOME", home), "› Catalogue")?.0,
            number,
            books,
            corrected: 0,
            open: None,
            saves: Vec::new(),
            is_stuck: false,
            random: fastrand::Rng::with_seed(SEED + number as u64),
        })
    }

    /// Closes the last book, searches for the next by its ISBN, and adds a word to its title.
    pub(crate) fn correct_next_book(&mut self, pace: Pace) -> Result<()> {
        if self.is_stuck {
            return Ok(());
        }
        if self.open.take().is_some() {
            self.press("\x1b[21~", "Search ›", pace)?;
            self.press("\x1b[21~", "› Catalogue", pace)?;
        }
        let book = self.books[self.corrected % self.books.len()].clone();
        self.press("\x06", "Search ›", pace)?;
        self.write(&format!("BN={}", book.isbn), pace)?;
        self.terminal.wait_for(" 1 record")?;
        self.press("\r", &format!("Monograph › {} ", book.id), pace)?;
        self.press("\x07200\r\x1b[F ", " *", pace)?;
        let letters = if book.is_cyrillic { CYRILLIC_DIGITS } else { LATIN_DIGITS };
        // 1 is a vowel, without which the word would pass for an abbreviation and not be doubted.
        let digits = format!("1{:04}{:04}", self.number, self.corrected);
        let letter = |digit: u8| letters.chars().nth(usize::from(digit - b'0'));
        let word = String::from_iter(digits.bytes().filter_map(letter));
        self.write(&word, pace)?;
        self.open = Some((book.id, word));
        self.corrected += 1;
        Ok(())
    }

    pub(crate) fn save(&mut self) -> Result<()> {
        self.save_at(Instant::now())
    }

    pub(crate) fn save_at(&mut self, instant: Instant) -> Result<()> {
        if self.is_stuck {
            return Ok(());
        }
        let (id, word) = self.open.clone().context("no book is open")?;
        anyhow::ensure!(!self.terminal.shows("Saved as"), "the last save's message is still shown");
        std::thread::sleep(instant.saturating_duration_since(Instant::now()));
        let at = Instant::now();
        let redraw = self.terminal.send("\x13", &format!("Saved as record {id}"));
        self.is_stuck = redraw.is_err();
        self.saves.push(Save { id, word, at, milliseconds: redraw.map(|it| it.milliseconds) });
        Ok(())
    }

    /// Does nothing for some of these milliseconds, or until `end`.
    pub(crate) fn rest(&mut self, milliseconds: Range<u64>, end: Instant) {
        let time = Duration::from_millis(self.random.u64(milliseconds));
        std::thread::sleep(time.min(end.saturating_duration_since(Instant::now())));
    }

    pub(crate) fn take_saves(&mut self) -> Vec<Save> {
        std::mem::take(&mut self.saves)
    }

    /// Kills the editor, so that nothing is written after the last "Saved".
    pub(crate) fn leave(self) -> Vec<Save> {
        self.saves
    }

    /// Leaves the word that was added, and waits until the editor doubts it.
    pub(crate) fn require_dictionary(&mut self) -> Result<()> {
        if !self.is_stuck {
            let shown = self.terminal.send("\x1b[H", "Spelling");
            shown.context("no word is doubtful; is hunspell-sr installed?")?;
        }
        Ok(())
    }

    /// The editor's proportional, private and resident memory, as Linux counts them.
    pub(crate) fn megabytes(&self) -> Result<[f64; 3]> {
        let table = format!("/proc/{}/smaps_rollup", self.terminal.process()?);
        let table = std::fs::read_to_string(table)?;
        let size = |name: &str| -> Result<f64> {
            let line = table.lines().find_map(|line| line.strip_prefix(name));
            let kibibytes = line.and_then(|line| line.split_whitespace().next());
            Ok(kibibytes.with_context(|| format!("no {name}"))?.parse::<f64>()? * 1024e-6)
        };
        Ok([size("Pss:")?, size("Private_Clean:")? + size("Private_Dirty:")?, size("Rss:")?])
    }

    fn write(&mut self, text: &str, pace: Pace) -> Result<()> {
        if pace == Pace::Quick {
            return self.press(&format!("\x1b[200~{text}\x1b[201~"), text, pace);
        }
        text.char_indices().try_for_each(|(at, letter)| {
            let end = at + letter.len_utf8();
            self.press(&text[at..end], &text[..end], pace)
        })
    }

    fn press(&mut self, keys: &str, then_shown: &str, pace: Pace) -> Result<()> {
        self.terminal.send(keys, then_shown)?;
        if pace == Pace::Human {
            std::thread::sleep(Duration::from_millis(self.random.u64(KEY_PAUSE)));
        }
        Ok(())
    }
}

//! The time from a key to the redrawn screen: beside nano, on a long record, and in a large catalogue.

use anyhow::Result;

use crate::bench_dir::{BenchDir, seconds};
use crate::generator::{Generator, VALID_BOOK};
use crate::terminal::{Redraw, Terminal};
use crate::{SEED, median, quantile, row};

const WORD: &str = "qwxyqxwyqy";
const WORDS: usize = 100;
/// The default key for going to a tag, and the title's tag.
const TO_TITLE: &str = "\x07200\r";

pub(crate) fn measure(dir: &BenchDir, size: u64, large_size: u64) -> Result<()> {
    let (catalog, _) = dir.catalog("editing", size)?;
    let (large_catalog, _) = dir.catalog("editing", large_size)?;
    let generator = Generator::new(SEED, size);
    let (book, serial) = (VALID_BOOK, 2 * size);
    std::fs::write(dir.path("book.txt"), generator.record(book))?;
    std::fs::write(
        dir.path("serial.txt"),
        format!("000 ## $x {serial}\n{}", generator.serial(serial, 2000)),
    )?;
    seconds(&mut dir.maska(&["import", "serial.txt", "--catalog", &catalog]))?;

    let open = |catalog: &str, id: u64| -> Result<Terminal> {
        let edit = dir.maska(&["edit", &id.to_string(), "--catalog", catalog]);
        let (mut terminal, _) = Terminal::start(&edit, "001")?;
        terminal.send(TO_TITLE, "200")?;
        Ok(terminal)
    };
    let (nano, _) = Terminal::start(&dir.command("nano", &["--ignorercfiles", "book.txt"]), "001")?;
    let mut editors =
        [open(&catalog, book)?, nano, open(&catalog, serial)?, open(&large_catalog, book)?]
            .map(|terminal| (terminal, Vec::new()));
    for _ in 0..WORDS {
        for (terminal, redraws) in &mut editors {
            type_a_word(terminal, redraws)?;
        }
    }

    let [book, nano, serial, in_large] = editors.map(|(_, redraws)| redraws);
    let time = |redraws: &[Redraw], share| {
        quantile(&Vec::from_iter(redraws.iter().map(|redraw| redraw.milliseconds)), share)
    };
    for (name, share) in [("median", 0.5), ("99th percentile", 0.99)] {
        row(
            &format!("Key to screen beside nano, {name}"),
            [time(&book, share), time(&nano, share)],
            "ms",
            5.0,
        );
        let work = format!("The same with 2,000 holdings fields, beside a book, {name}");
        row(&work, [time(&serial, share), time(&book, share)], "ms", 2.0);
        let work = format!("Key to screen, {large_size} records beside {size}, {name}");
        row(&work, [time(&in_large, share), time(&book, share)], "ms", 1.5);
    }
    let bytes = median(&Vec::from_iter(book.iter().map(|redraw| redraw.bytes as f64)));
    println!("| Bytes sent for a typed letter, median | {bytes} | | | 200 |");
    dir.remove_catalog(&large_catalog)
}

/// Each letter is timed until the screen shows the word so far. Then the word is deleted again.
fn type_a_word(terminal: &mut Terminal, redraws: &mut Vec<Redraw>) -> Result<()> {
    for length in 1..=WORD.len() {
        redraws.push(terminal.send(&WORD[length - 1..length], &WORD[..length])?);
    }
    terminal.send(&"\x7f".repeat(WORD.len()), "")?;
    Ok(())
}

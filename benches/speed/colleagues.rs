//! Many editors on one catalogue, while batches and backups run: lost saves, memory, and waiting.

use std::ops::Range;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::ScopedJoinHandle;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow, ensure};

use crate::bench_dir::BenchDir;
use crate::cataloguer::{Book, Cataloguer, Pace, Save};
use crate::generator::{Generator, VALID_BOOK};
use crate::{SEED, median, quantile, row};

const SAVES_ALONE: usize = 200;
const WORKING_TIME: Duration = Duration::from_secs(90);
/// A cataloguer rests for this many milliseconds between two books.
const REST: Range<u64> = 10_000..30_000;
const ROUNDS_AT_ONCE: usize = 3;
/// The batches change the books up to this year, and the cataloguers later ones. A batch that met a
/// record edited meanwhile would leave it out, and end with status 1.
const LAST_YEAR_OF_BATCH: u16 = 2003;
const TARGET_MEGABYTES: f64 = 15.0;

pub(crate) fn measure(dir: &BenchDir, size: u64, editors: usize) -> Result<()> {
    let books = books(size)?;
    ensure!((1..=books.len()).contains(&editors), "{size} records do for {} editors", books.len());
    let (catalog, _) = dir.catalog("colleagues", size)?;

    let mut single = Cataloguer::start(dir, &catalog, editors, books.clone())?;
    for _ in 0..SAVES_ALONE {
        single.correct_next_book(Pace::Quick)?;
        single.save()?;
    }
    let alone = single.leave();

    let own_books = |number| books.iter().skip(number).step_by(editors).cloned().collect();
    let start = |number| Cataloguer::start(dir, &catalog, number, own_books(number));
    let mut staff = (0..editors).map(start).collect::<Result<Vec<_>>>()?;
    // An editor indexes the dictionaries when it first needs them, which is once a day.
    for cataloguers in staff.chunks_mut(4) {
        each(cataloguers, |it| it.correct_next_book(Pace::Quick))?;
        each(cataloguers, Cataloguer::require_dictionary)?;
        each(cataloguers, Cataloguer::save)?;
    }
    let first = Vec::from_iter(staff.iter_mut().flat_map(Cataloguer::take_saves));
    let [batches, backups] = work_beside_batches_and_backups(dir, &catalog, &mut staff)?;
    let at_work = Vec::from_iter(staff.iter_mut().flat_map(Cataloguer::take_saves));

    for _ in 0..ROUNDS_AT_ONCE {
        each(&mut staff, |it| it.correct_next_book(Pace::Quick))?;
        each(&mut staff, Cataloguer::require_dictionary)?;
        let instant = Instant::now() + Duration::from_secs(1);
        each(&mut staff, |it| it.save_at(instant))?;
    }
    let memory = staff.iter().map(Cataloguer::megabytes).collect::<Result<Vec<_>>>()?;
    let at_once = Vec::from_iter(staff.into_iter().flat_map(Cataloguer::leave));

    require_all_stored(
        dir,
        &catalog,
        Vec::from_iter([&alone, &first, &at_work, &at_once].into_iter().flatten()),
    )?;
    let overlaps =
        |save: &Save, runs: &[Range<Instant>]| runs.iter().any(|it| it.contains(&save.at));
    let total = at_work.len();
    let at_work = Vec::from_iter(
        at_work.into_iter().filter(|save| overlaps(save, &batches) && overlaps(save, &backups)),
    );
    ensure!(at_work.len() * 2 > total, "only {} of {total} saves overlapped", at_work.len());
    println!(
        "| Saves that overlapped one of {} batches and one of {} backups | {} | {total} | | |",
        batches.len(),
        backups.len(),
        at_work.len()
    );
    print_times(editors, [&alone, &at_work, &at_once]);
    print_memory(&memory);
    dir.remove_catalog(&catalog)
}

/// The books without mistakes that the batches leave alone.
fn books(size: u64) -> Result<Vec<Book>> {
    let generator = Generator::new(SEED, size);
    let books = (VALID_BOOK..size).step_by(100).map(|id| Book::new(id, &generator.record(id)));
    let mut books = books.collect::<Result<Vec<_>>>()?;
    books.retain(|book| book.year > LAST_YEAR_OF_BATCH);
    Ok(books)
}

/// Has every cataloguer do `work` at the same time.
fn each(
    staff: &mut [Cataloguer],
    work: impl Fn(&mut Cataloguer) -> Result<()> + Sync,
) -> Result<()> {
    std::thread::scope(|scope| {
        let threads = Vec::from_iter(staff.iter_mut().map(|it| scope.spawn(|| work(it))));
        threads.into_iter().try_for_each(joined)
    })
}

fn joined<T>(thread: ScopedJoinHandle<Result<T>>) -> Result<T> {
    thread.join().map_err(|_| anyhow!("a thread panicked"))?
}

/// One batch follows another, and so do the backups. Returns when each of them ran.
fn work_beside_batches_and_backups(
    dir: &BenchDir,
    catalog: &str,
    staff: &mut [Cataloguer],
) -> Result<[Vec<Range<Instant>>; 2]> {
    let is_over = &AtomicBool::new(false);
    let repeat = |run: &dyn Fn(usize) -> Result<()>| {
        let mut runs = Vec::new();
        while !is_over.load(Ordering::Relaxed) {
            let start = Instant::now();
            run(runs.len())?;
            runs.push(start..Instant::now());
        }
        Ok(runs)
    };
    let batch = |number: usize| {
        let query = format!("PY=1990:{LAST_YEAR_OF_BATCH}");
        let step = format!(r#"set 215d to "{} cm" when has 215d"#, 22 + number);
        output(dir.maska(&["fix", "--apply", "--catalog", catalog, "--query", &query, "-e", &step]))
            .map(drop)
    };
    let backup = |_| {
        output(dir.maska(&["backup", "backup.sqlite", "--force", "--catalog", catalog])).map(drop)
    };
    let runs = std::thread::scope(|scope| {
        let runs = [scope.spawn(|| repeat(&batch)), scope.spawn(|| repeat(&backup))];
        let end = Instant::now() + WORKING_TIME;
        let worked = each(staff, |cataloguer| {
            cataloguer.rest(0..REST.end, end);
            while Instant::now() < end {
                cataloguer.correct_next_book(Pace::Human)?;
                cataloguer.save()?;
                cataloguer.rest(REST, end);
            }
            Ok(())
        });
        is_over.store(true, Ordering::Relaxed);
        let [batches, backups] = runs.map(joined);
        worked.and_then(|()| Ok([batches?, backups?]))
    })?;
    let last = format!("$d {} cm", 21 + runs[0].len());
    ensure!(exported(dir, catalog)?.contains(&last), "the last batch changed nothing");
    dir.remove_catalog("backup.sqlite")?;
    Ok(runs)
}

/// What the command prints. Any status but 0 is an error.
fn output(mut command: Command) -> Result<String> {
    let ran = command.stdout(Stdio::piped()).stderr(Stdio::piped()).output()?;
    ensure!(ran.status.success(), "{command:?}: {}", String::from_utf8_lossy(&ran.stderr));
    Ok(String::from_utf8(ran.stdout)?)
}

fn exported(dir: &BenchDir, catalog: &str) -> Result<String> {
    output(dir.maska(&["export", "--to", "text", "--catalog", catalog]))
}

/// Looks for each saved word in its book, and prints how many are missing. Any is an error.
fn require_all_stored(dir: &BenchDir, catalog: &str, saves: Vec<&Save>) -> Result<()> {
    let exported = exported(dir, catalog)?;
    let records = exported.split("000 ## $x ").filter_map(|record| record.split_once('\n'));
    let records = std::collections::HashMap::<_, _>::from_iter(records);
    let (mut lost, mut unanswered) = (0, Vec::new());
    for save in &saves {
        let record = records.get(save.id.to_string().as_str()).context("a book is gone")?;
        match &save.milliseconds {
            Ok(_) => lost += usize::from(!record.split_whitespace().any(|it| it == save.word)),
            Err(error) => unanswered.push(error),
        }
    }
    println!("| Saves lost, beside all saves | {lost} | {} | | 0 |", saves.len());
    println!("| Saves never answered | {} | {} | | 0 |", unanswered.len(), saves.len());
    ensure!(lost == 0 && unanswered.is_empty(), "saves were lost or not answered: {unanswered:?}");
    output(dir.maska(&["verify", "--catalog", catalog])).map(drop)
}

fn print_times(editors: usize, saves: [&[Save]; 3]) {
    let times = |saves: &[Save]| {
        Vec::from_iter(saves.iter().filter_map(|save| save.milliseconds.as_ref().ok().copied()))
    };
    let [alone, at_work, at_once] = saves.map(times);
    let work = format!("A save among {editors} editors, beside one alone");
    row(
        &format!("{work}, 99th percentile"),
        [&at_work, &alone].map(|it| quantile(it, 0.99)),
        "ms",
        20.0,
    );
    let all = format!("A save when all {editors} save at once, beside one alone");
    for (title, times, share) in [
        (format!("{work}, median"), &at_work, 0.5),
        (format!("{all}, 99th percentile"), &at_once, 0.99),
        (format!("{all}, median"), &at_once, 0.5),
    ] {
        let [measured, beside] = [times, &alone].map(|it| quantile(it, share));
        println!("| {title} | {measured:.2} ms | {beside:.2} ms | {:.2} | |", measured / beside);
    }
}

fn print_memory(memory: &[[f64; 3]]) {
    for (at, kind) in ["Proportional (PSS)", "Private", "Resident (RSS)"].into_iter().enumerate() {
        let sizes = Vec::from_iter(memory.iter().map(|it| it[at]));
        let largest = sizes.iter().copied().fold(0.0, f64::max);
        // Resident memory counts the program's own pages again in every editor.
        let target = match (kind.contains("RSS"), largest < TARGET_MEGABYTES) {
            (true, _) => String::new(),
            (false, true) => format!("under {TARGET_MEGABYTES} MB"),
            (false, false) => format!("under {TARGET_MEGABYTES} MB, missed"),
        };
        println!(
            "| {kind} memory of the largest editor, beside the median | {largest:.1} MB | {:.1} MB | | {target} |",
            median(&sizes)
        );
    }
}

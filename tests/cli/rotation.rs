//! `maska backup --keep-days`: which old backups go, and above all which stay.

use std::fs;
use std::process::Stdio;

use crate::common::{Library, Ran};

const NAME: &str = "001 ## $a n $b x $c a\n200 #1 $a Kette\n";

/// A catalogue, and a backup of it under each of these numbers and dates.
fn with_backups(older: &[&str]) -> Library {
    let library = Library::new();
    library.write("name.txt", NAME);
    library.output(&["import", "name.txt"]);
    library.output(&["backup", "first.sqlite"]);
    fs::create_dir(library.path("backups")).unwrap();
    for name in older {
        let path = library.path(&format!("backups/catalog-{name}.sqlite"));
        fs::copy(library.path("first.sqlite"), path).unwrap();
    }
    library
}

fn rotate(library: &Library, days: &str) -> Ran {
    library.run(&["backup", "--keep-days", days, "backups"])
}

fn files(library: &Library) -> Vec<String> {
    let entries = fs::read_dir(library.path("backups")).unwrap();
    let mut names =
        Vec::from_iter(entries.map(|it| it.unwrap().file_name().into_string().unwrap()));
    names.retain(|name| !name.starts_with('.'));
    names.sort();
    names
}

fn numbers(library: &Library) -> Vec<u32> {
    files(library).iter().map(|name| name.split('-').nth(1).unwrap().parse().unwrap()).collect()
}

#[test]
fn the_last_days_stay_whatever_the_clock_said_and_however_many_runs_they_had() {
    let library = with_backups(&[
        "000001-2099-01-01",
        "000002-2020-03-01",
        "000003-2020-03-02",
        "000004-2020-03-02",
        "000005-1970-01-01",
    ]);
    let ran = rotate(&library, "3");
    assert!(ran.status == 0 && ran.err.contains("000001-2099-01-01.sqlite is removed"), "{ran:?}");
    assert_eq!(numbers(&library), [3, 4, 5, 6]);
    library.output(&["verify", &format!("backups/{}", files(&library)[3])]);
}

#[test]
fn runs_at_once_each_make_a_backup_and_cost_no_day() {
    let library = with_backups(&["000001-2020-03-01"]);
    // The third day allows for a test that runs at midnight.
    let arguments = ["backup", "--keep-days", "3", "backups"];
    let runs = [(); 3].map(|()| library.command(&arguments).stderr(Stdio::null()).spawn().unwrap());
    assert_eq!(runs.map(|mut run| run.wait().unwrap().code()), [Some(0); 3]);
    assert_eq!(numbers(&library), [1, 2, 3, 4]);
}

#[test]
fn a_damaged_emptied_missing_or_new_catalogue_costs_no_backup() {
    let library = with_backups(&["000001-2020-03-01", "000002-2020-03-02"]);
    let catalog = library.path("catalog.sqlite");
    let mut bytes = fs::read(&catalog).unwrap();
    bytes[3 * 8192..].fill(0);
    for (content, status) in [(Some(bytes), 1), (Some(Vec::new()), 2), (None, 2)] {
        content.map_or_else(|| fs::remove_file(&catalog), |it| fs::write(&catalog, it)).unwrap();
        let ran = rotate(&library, "1");
        assert_eq!((ran.status, numbers(&library)), (status, vec![1, 2]), "{ran:?}");
    }
    library.write("other.txt", NAME);
    library.output(&["import", "other.txt"]);
    let ran = rotate(&library, "1");
    assert!(
        ran.status == 0 && ran.err.contains("has changes that this catalogue lacks"),
        "{ran:?}"
    );
    assert_eq!(numbers(&library), [1, 2, 3]);
}

#[test]
fn only_its_own_backups_are_removed() {
    let library = with_backups(&["000001-2020-03-01", "2020-03-01", "old-000001-2020-03-01"]);
    library.write("backups/catalog-000002-2020-03-02.sqlite", "notes");
    let link = library.path("backups/catalog-000003-2020-03-03.sqlite");
    std::os::unix::fs::symlink(library.path("first.sqlite"), link).unwrap();
    let before = files(&library);
    let ran = rotate(&library, "1");
    assert!(ran.status == 1 && ran.err.matches("cannot be read").count() == 2, "{ran:?}");
    let after = files(&library);
    let gone = Vec::from_iter(before.iter().filter(|name| !after.contains(name)));
    assert_eq!((gone, after.len()), (vec![&before[0]], before.len()));
}

#[test]
fn it_needs_no_home_and_creates_nothing_beside_the_catalogue() {
    let library = with_backups(&[]);
    let arguments = ["backup", "--catalog", "first.sqlite", "--keep-days", "1", "backups"];
    let output = library.command(&arguments).env_remove("HOME").output().unwrap();
    assert!(output.status.success(), "{output:?}");
    assert!(files(&library)[0].starts_with("first-000001-"));
    assert!(
        !library.path("first.sqlite-wal").exists() && !library.path("first.sqlite-shm").exists()
    );
}

#[test]
fn a_missing_folder_and_zero_days_are_refused() {
    let library = with_backups(&["000001-2020-03-01"]);
    assert_eq!((rotate(&library, "0").status, numbers(&library)), (2, vec![1]));
    let ran = library.run(&["backup", "--keep-days", "7", "unmounted"]);
    assert!(ran.status == 2 && ran.err.contains("unmounted is not a folder"), "{ran:?}");
}

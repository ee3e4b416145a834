//! Backups, restoring them, and catalogues that are missing, replaced, locked or on a full disk.

use std::fs::{self, Permissions};
use std::io::Read;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};

use crate::common::{Library, sample};
use nix::sys::signal::{Signal, kill};
use nix::sys::wait::{WaitPidFlag, WaitStatus, waitpid};
use nix::unistd::Pid;

const CTRL_S: &str = "\x13";

fn names(ids: std::ops::RangeInclusive<u32>) -> String {
    let name = |id| {
        format!(
            "000 ## $x {id}\n001 ## $a n $b x $c a\n100 ## $b a $c slv $g ba\n200 #1 $a Novak{id} $b Ana\n"
        )
    };
    ids.map(name).collect::<Vec<_>>().join("\n")
}

fn with_names(count: u32) -> Library {
    let library = Library::new();
    library.write("names.txt", names(1..=count));
    library.output(&["import", "names.txt"]);
    library
}

fn bytes(library: &Library, name: &str) -> Vec<u8> {
    fs::read(library.path(name)).unwrap()
}

fn files_in(library: &Library, folder: &str) -> Vec<String> {
    let names = fs::read_dir(library.path(folder)).unwrap().map(|it| it.unwrap().file_name());
    names.map(|name| name.into_string().unwrap()).collect()
}

fn is_root() -> bool {
    let is_root = nix::unistd::geteuid().is_root();
    if !is_root {
        eprintln!("skipped: it needs root");
    }
    is_root
}

/// The steps under "When the catalogue is damaged" in the manual.
#[test]
fn a_damaged_catalogue_is_restored_and_the_work_since_the_backup_is_brought_in() {
    let library = with_names(300);
    if let Some(books) = sample("portuguese-books.iso") {
        library.run(&[
            "import",
            &books,
            "--from-unimarc",
            "--encoding",
            "windows-1252",
            "--existing",
            "renumber",
        ]);
        assert_eq!(library.output(&["search", "--count", "--database", "cobib", "*"]), "100\n");
    }
    library.output(&["backup", "backup.sqlite"]);
    let (backed_up, backup) = (library.output(&["export"]), bytes(&library, "backup.sqlite"));
    library.output(&["fix", "--query", "ID=299", "-e", "set 200b to Eva", "--apply"]);
    let latest = library.output(&["export"]);

    let mut damaged = bytes(&library, "catalog.sqlite");
    let at = memchr::memmem::find(&damaged, b"\x08Novak150").unwrap() / 4096 * 4096;
    damaged[at..at + 4096].fill(0);
    library.write("catalog.sqlite", &damaged);
    assert_eq!(library.run(&["backup", "backup.sqlite", "--force"]).status, 1);
    let verify = library.run(&["verify"]);
    assert!(verify.status == 1 && verify.out.contains("maska restore"), "{verify:#?}");

    assert_eq!(library.run(&["export", "--skip-damaged", "-o", "rescued.txt"]).status, 1);
    library.output(&["restore", "backup.sqlite"]);
    assert_eq!(library.output(&["export"]), backed_up);
    library.output(&["import", "rescued.txt", "--existing", "replace"]);
    assert_eq!(library.output(&["export"]), latest);
    library.output(&["verify"]);
    assert_eq!(bytes(&library, "catalog.sqlite.bak"), damaged);
    assert_eq!(bytes(&library, "backup.sqlite"), backup);
}

#[test]
fn a_missing_or_empty_catalogue_is_refused_and_the_good_copies_stay() {
    let library = with_names(3);
    library.output(&["backup", "backup.sqlite"]);
    library.output(&["export", "-o", "nightly.txt"]);
    let copies = || (bytes(&library, "backup.sqlite"), library.read("nightly.txt"));
    let good = copies();
    let reading: [&[&str]; 9] = [
        &["export"],
        &["export", "-o", "nightly.txt"],
        &["export", "--skip-damaged", "-o", "nightly.txt"],
        &["backup", "backup.sqlite", "--force"],
        &["search", "novak1"],
        &["check"],
        &["show"],
        &["history"],
        &["verify"],
    ];
    library.write("catalog.sqlite", "");
    for command in reading.into_iter().chain([&["import", "names.txt"][..]]) {
        let ran = library.run(command);
        assert!(ran.status == 2 && ran.err.contains("is empty"), "{command:?}: {ran:#?}");
    }
    assert_eq!(library.run(&["check", "names.txt"]).status, 1);
    fs::remove_file(library.path("catalog.sqlite")).unwrap();
    for command in reading {
        let ran = library.run(command);
        assert!(ran.status == 2 && ran.err.contains("no catalogue"), "{command:?}: {ran:#?}");
    }
    assert_eq!(copies(), good);
    library.output(&["restore", "backup.sqlite"]);
    assert_eq!(library.output(&["export"]), good.1);
}

#[test]
fn an_empty_file_that_never_was_a_catalogue_can_be_imported_into() {
    let library = Library::new();
    library.write("catalog.sqlite", "");
    assert_eq!(library.run(&["export"]).status, 2);
    assert_eq!(library.run_with_input(&["import", "-"], names(1..=2)).status, 0);
    library.output(&["verify"]);
}

#[test]
fn an_older_backup_is_kept_when_another_catalogue_is_backed_up_over_it() {
    let library = with_names(5);
    library.output(&["backup", "backup.sqlite"]);
    let whole = library.output(&["export"]);
    fs::remove_file(library.path("catalog.sqlite")).unwrap();
    library.run_with_input(&["import", "-"], names(9..=20));
    library.output(&["backup", "backup.sqlite", "--force"]);
    assert_eq!(library.output(&["export", "--catalog", "backup.sqlite.bak"]), whole);
    library.output(&["fix", "-e", "set 200b to Eva", "--apply"]);
    library.output(&["backup", "backup.sqlite", "--force"]);
    assert!(!library.path("backup.sqlite.2.bak").exists());

    library.write("permissions.toml", "restore = []");
    let ran =
        library.run(&["backup", "--catalog", "backup.sqlite.bak", "catalog.sqlite", "--force"]);
    assert!(ran.status == 2 && ran.err.contains("may not restore"), "{ran:#?}");
}

#[test]
fn a_catalogue_in_use_is_neither_restored_nor_backed_up_over() {
    let library = with_names(3);
    library.output(&["backup", "backup.sqlite"]);
    let mut colleague = library.terminal(&[]);
    colleague.wait_for("Catalogue");
    let who = format!("(process {})", colleague.process());
    for command in [
        &["restore", "backup.sqlite"][..],
        &["backup", "--catalog", "backup.sqlite", "catalog.sqlite", "--force"],
    ] {
        let ran = library.run(command);
        assert!(ran.status == 2 && ran.err.contains(&who), "{ran:#?}");
    }
    assert!(colleague.send("\x11").ended().success());
    library.output(&["restore", "backup.sqlite"]);
}

#[test]
fn a_damaged_or_foreign_backup_is_not_restored() {
    let library = with_names(3);
    library.output(&["backup", "backup.sqlite"]);
    let (before, mut backup) =
        (bytes(&library, "catalog.sqlite"), bytes(&library, "backup.sqlite"));
    let at = memchr::memmem::find(&backup, b"Novak2").unwrap();
    backup[at] ^= 1;
    library.write("backup.sqlite", backup);
    library.write("empty.sqlite", "");
    for (file, status) in [
        ("backup.sqlite", 1),
        ("names.txt", 2),
        ("empty.sqlite", 2),
        ("none.sqlite", 2),
        ("catalog.sqlite", 2),
    ] {
        let ran = library.run(&["restore", file]);
        assert!(ran.status == status && ran.err.contains(file), "{ran:#?}");
    }
    assert_eq!(bytes(&library, "catalog.sqlite"), before);
}

#[test]
fn an_id_that_was_given_out_after_the_backup_is_not_given_again() {
    let library = with_names(3);
    library.output(&["backup", "backup.sqlite"]);
    let new = "001 ## $a n $b x $c a\n200 #1 $a Kos\n";
    assert!(library.run_with_input(&["import", "-"], new).err.contains("was given 4."));
    library.output(&["restore", "backup.sqlite"]);
    assert!(library.run_with_input(&["import", "-"], new).err.contains("was given 5."));
}

#[test]
fn an_editor_whose_catalogue_is_gone_does_not_say_saved_and_harms_nothing() {
    let replace: [fn(&Library); 4] = [
        |it| fs::remove_file(it.path("catalog.sqlite")).unwrap(),
        |it| fs::rename(it.path("backup.sqlite"), it.path("catalog.sqlite")).unwrap(),
        |it| _ = fs::copy(it.path("backup.sqlite"), it.path("catalog.sqlite")).unwrap(),
        |it| fs::remove_file(it.path("catalog.sqlite-wal")).unwrap(),
    ];
    for (case, replace) in replace.into_iter().enumerate() {
        let library = with_names(3);
        library.output(&["backup", "backup.sqlite"]);
        let whole = library.output(&["export"]);
        let mut editor = library.terminal(&["edit", "2"]);
        editor.wait_for("Novak2").send("xyz").wait_for("xyz");
        replace(&library);
        editor.send(CTRL_S).wait_for("Not saved: The catalogue");
        editor.signal(Signal::SIGTERM).ended();
        if case == 0 {
            library.output(&["restore", "backup.sqlite"]);
        }
        library.output(&["verify"]);
        assert_eq!(library.output(&["export"]), whole, "case {case}");
        let mut editor = library.terminal(&[]);
        editor.wait_for("Unsaved drafts").send("\r").wait_for("Novak2xyz");
        editor.send(CTRL_S).wait_for("Saved");
    }
}

#[test]
fn a_backup_is_no_more_open_than_the_catalogue_and_a_restore_keeps_its_owner() {
    if !is_root() {
        return;
    }
    let library = with_names(3);
    let access = |name| {
        library.path(name).metadata().map(|it| (it.uid(), it.gid(), it.mode() & 0o7777)).unwrap()
    };
    chown(library.path(""), None, Some(61_000)).unwrap();
    fs::set_permissions(library.path(""), Permissions::from_mode(0o2770)).unwrap();
    chown(library.path("catalog.sqlite"), Some(61_001), Some(61_000)).unwrap();
    fs::set_permissions(library.path("catalog.sqlite"), Permissions::from_mode(0o664)).unwrap();
    let elsewhere = tempfile::tempdir().unwrap();
    let backup = elsewhere.path().join("backup.sqlite");
    let backup = backup.to_str().unwrap();
    library.output(&["backup", backup]);
    assert_eq!(access(backup), (61_001, 61_000, 0o660));
    library.output(&["restore", backup]);
    assert_eq!(access("catalog.sqlite"), (61_001, 61_000, 0o664));
    assert_eq!(access("catalog.sqlite.bak"), (61_001, 61_000, 0o664));
}

#[test]
fn a_backup_that_is_killed_leaves_no_file() {
    let library = with_names(2_000);
    fs::create_dir(library.path("backups")).unwrap();
    let mut backup =
        library.command(&["backup", "backups/copy.sqlite"]).stderr(Stdio::null()).spawn().unwrap();
    let descriptors = format!("/proc/{}/fd", backup.id());
    let is_writing = || {
        let open = fs::read_dir(&descriptors).into_iter().flatten().flatten();
        let is_copy = |it: &fs::DirEntry| {
            fs::read_link(it.path()).is_ok_and(|to| to.to_string_lossy().contains("backups/"))
        };
        open.filter(is_copy).any(|it| it.path().metadata().is_ok_and(|about| about.len() > 0))
    };
    while !is_writing() && backup.try_wait().unwrap().is_none() {}
    backup.kill().unwrap();
    backup.wait().unwrap();
    // On a busy machine the backup may have been done before it could be killed.
    assert!(files_in(&library, "backups").iter().all(|name| name == "copy.sqlite"));
}

#[test]
fn a_reader_without_locks_is_told_that_a_colleague_wrote_meanwhile() {
    if !is_root() {
        return;
    }
    let library = with_names(6_000);
    for side in ["catalog.sqlite-wal", "catalog.sqlite-shm"] {
        fs::remove_file(library.path(side)).unwrap();
    }
    fs::copy(env!("CARGO_BIN_EXE_maska"), library.path("maska")).unwrap();
    fs::set_permissions(library.path(""), Permissions::from_mode(0o755)).unwrap();
    let mut reader = Command::new(library.path("maska"));
    reader
        .arg("export")
        .env_clear()
        .envs(library.environment())
        .env("RAYON_NUM_THREADS", "1")
        .uid(61_003)
        .gid(61_003);
    let mut reader = reader.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // It has begun, and waits for the pipe to be emptied.
    reader.stdout.as_mut().unwrap().read_exact(&mut [0; 10]).unwrap();
    library.output(&["fix", "--query", "ID=5999", "-e", "set 200b to Eva", "--apply"]);
    let ended = reader.wait_with_output().unwrap();
    let said = String::from_utf8_lossy(&ended.stderr);
    assert!(!ended.status.success() && said.contains("while it was being read"), "{said}");
}

#[test]
fn ctrl_z_stops_an_import_where_colleagues_can_save() {
    let library = with_names(3);
    library.write("more.txt", names(10..=6_000));
    let mut import =
        library.command(&["import", "more.txt"]).stderr(Stdio::null()).spawn().unwrap();
    let (pid, mut stops) = (Pid::from_raw(import.id() as i32), 0);
    let is_writing = || {
        let locks = fs::read_to_string("/proc/locks").unwrap();
        locks.lines().any(|it| it.contains(&format!("WRITE {pid} ")) && it.ends_with(" 120 120"))
    };
    while stops < 5 && import.try_wait().unwrap().is_none() {
        if is_writing() {
            kill(pid, Signal::SIGTSTP).unwrap();
            if !matches!(waitpid(pid, Some(WaitPidFlag::WUNTRACED)), Ok(WaitStatus::Stopped(..))) {
                break;
            }
            assert!(!is_writing());
            stops += 1;
            library.output(&[
                "fix",
                "--query",
                "ID=1",
                "-e",
                &format!("set 200b to Eva{stops}"),
                "--apply",
            ]);
            kill(pid, Signal::SIGCONT).unwrap();
        }
    }
    let _ = import.wait();
    assert!(stops > 0);
    assert_eq!(library.output(&["search", "--count", "*"]), "5994\n");
}

#[test]
fn a_command_that_has_to_wait_says_for_whom() {
    let library = with_names(3);
    let colleague = rusqlite::Connection::open(library.path("catalog.sqlite")).unwrap();
    colleague.execute_batch("BEGIN IMMEDIATE").unwrap();
    let mut fix = library.terminal(&["fix", "-e", "set 200b to Eva", "--apply"]);
    fix.wait_for(&format!("(process {})", std::process::id()));
    colleague.execute_batch("ROLLBACK").unwrap();
    assert!(fix.ended().success());
}

#[test]
fn after_an_import_has_failed_for_lack_of_room_the_catalogue_can_still_be_read() {
    let library = with_names(3);
    library.write("more.txt", names(10..=6_000));
    let with_room_for = |blocks: u32, command: &str| {
        let script = format!("ulimit -f {blocks}; exec {} {command}", env!("CARGO_BIN_EXE_maska"));
        let mut shell = Command::new("/bin/sh");
        shell.args(["-c", &script]).env_clear().envs(library.environment());
        shell.current_dir(library.path("")).output().unwrap()
    };
    let import = with_room_for(2_400, "import more.txt");
    assert_eq!(import.status.code(), Some(2), "{import:?}");
    let search = with_room_for(100, "--rules vbs search 'novak2 OR novak20 OR ERR=F'");
    assert!(search.status.success(), "{search:?}");
    assert_eq!(String::from_utf8_lossy(&search.stdout), "2\tconor/PN\tNovak2, Ana\n");
    library.output(&["verify"]);
}

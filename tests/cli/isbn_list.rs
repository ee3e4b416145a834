//! `maska new --isbns` without a terminal.

use crate::common::Library;

#[test]
fn a_file_of_isbns_is_reported_on_and_stored_as_a_worklist() {
    let library = Library::new();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("isbns.txt");
    let run = |lines: &str| {
        std::fs::write(&path, lines).unwrap();
        let ran = library.run(&["new", "--isbns", path.to_str().unwrap()]);
        (ran.status, ran.err)
    };
    let (status, errors) = run("9780306406157\n0-306-40615-2\n9780306406158\n");
    assert_eq!(status, 1, "{errors}");
    for said in
        ["line 2: 0-306-40615-2 repeats line 1", "line 3: \"9780306406158\" is not", "is stored"]
    {
        assert!(errors.contains(said), "{errors}");
    }
    assert_eq!(run("9780306406157\n").0, 0);
    assert_eq!(run("\n").0, 2);
}

//! Config folders for tests.

use crate::config::Config;

/// A config folder with the given files. It lasts as long as the returned guard.
pub(crate) fn with_files(files: &[(&str, &str)]) -> (Config, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    (Config::new(vec![folder.path().to_owned()]), folder)
}

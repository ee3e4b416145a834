//! Finds the translation files: the built-in ones, and a library's corrections that override them.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use include_dir::{Dir, include_dir};

use super::Language;

static LOCALES: Dir = include_dir!("$CARGO_MANIFEST_DIR/assets/locales");
static CONFIG_FOLDERS: OnceLock<Vec<PathBuf>> = OnceLock::new();

/// Reads corrections from `locales/` in these folders. Call it before the first message.
pub(crate) fn use_config_folders(folders: &[PathBuf]) {
    CONFIG_FOLDERS.get_or_init(|| folders.to_vec());
}

/// The contents of a language's files with this extension. Later files override earlier ones. A
/// file that cannot be read is skipped, because a faulty correction must not stop the program;
/// `maska masks lint` reports it.
pub(super) fn sources(language: Language, extension: &str) -> Vec<Cow<'static, str>> {
    let folders = CONFIG_FOLDERS.get().map_or(&[][..], Vec::as_slice);
    let mut files = Vec::new();
    for language in language.derived_from().into_iter().chain([language]) {
        files.extend(built_in(language, extension).map(|(_, text)| Cow::Borrowed(text)));
        let own = library_files(folders, language, extension);
        files.extend(own.iter().filter_map(|path| read(path).ok()).map(Cow::Owned));
    }
    files
}

pub(super) fn built_in(
    language: Language,
    extension: &str,
) -> impl Iterator<Item = (&'static Path, &'static str)> {
    let files = LOCALES.get_dir(language.code()).into_iter().flat_map(Dir::files);
    files
        .filter(move |file| file.path().extension().is_some_and(|found| found == extension))
        .filter_map(|file| Some((file.path(), file.contents_utf8()?)))
}

pub(super) fn library_files(
    folders: &[PathBuf],
    language: Language,
    extension: &str,
) -> Vec<PathBuf> {
    let in_folder = |folder: &PathBuf| {
        let entries = std::fs::read_dir(folder.join("locales").join(language.code()));
        let mut paths: Vec<PathBuf> = entries
            .into_iter()
            .flatten()
            .flatten()
            .filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'))
            .map(|entry| entry.path())
            .filter(|path| path.extension().is_some_and(|found| found == extension))
            .collect();
        paths.sort();
        paths
    };
    folders.iter().flat_map(in_folder).collect()
}

/// Reads a file in UTF-8, or in UTF-16 as Notepad saves it. Any other encoding gives `Err(None)`.
pub(super) fn read(path: &Path) -> Result<String, Option<std::io::Error>> {
    let bytes = std::fs::read(path)?;
    let (text, _, damaged) = encoding_rs::UTF_8.decode(&bytes);
    if damaged { Err(None) } else { Ok(text.into_owned()) }
}

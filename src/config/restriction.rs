//! Restricted mode, for an account whose only command is maska and which must never get a shell.
//!
//! Such an account gets the editor alone. It starts no other program and is never suspended. The
//! files that the user names must be in one folder, because an export over `~/.bashrc` or
//! `~/.ssh/authorized_keys` would give a shell at the next login.
//!
//! The mode holds for the whole process, and nothing switches it off again.

use std::path::{Component, Path, PathBuf};
use std::sync::OnceLock;

use super::Config;

/// The folder for a restricted user's files, in their home folder.
const FILES_FOLDER: &str = "maska-files";

static RESTRICTION: OnceLock<Restriction> = OnceLock::new();

struct Restriction {
    files: PathBuf,
    /// The folders of the site's and the user's recipes.
    recipes: Vec<PathBuf>,
}

/// Switches restricted mode on. The error is a sentence.
pub(crate) fn switch_on(config: &Config) -> Result<(), String> {
    let home = std::env::home_dir().filter(|home| home.is_absolute());
    let home = home.ok_or_else(|| tr!("restricted-no-home"))?;
    RESTRICTION.get_or_init(|| Restriction::new(&home, config));
    Ok(())
}

pub(crate) fn is_on() -> bool {
    RESTRICTION.get().is_some()
}

/// Fails in restricted mode, with a sentence that says why no other program can be reached.
pub(crate) fn require_off() -> Result<(), String> {
    if is_on() { Err(tr!("restricted-no-programs")) } else { Ok(()) }
}

/// The file that the user means by `name`, to read or to write. In restricted mode it is in the
/// user's folder for files, which is created. Otherwise it is `name` itself.
pub(crate) fn user_file(name: &Path) -> Result<PathBuf, String> {
    RESTRICTION.get().map_or_else(|| Ok(name.to_owned()), |it| it.user_file(name))
}

/// The same for reading a recipe or its table, which may also be among a config folder's recipes.
pub(crate) fn recipe_file(name: &Path) -> Result<PathBuf, String> {
    RESTRICTION.get().map_or_else(|| Ok(name.to_owned()), |it| it.recipe_file(name))
}

impl Restriction {
    fn new(home: &Path, config: &Config) -> Self {
        let files = home.join(FILES_FOLDER);
        // If this fails, the user is told as soon as they name a file.
        let _ = std::fs::create_dir(&files);
        // It may be a link to a shared folder. Kept recipes name their tables by the real path.
        let files = files.canonicalize().unwrap_or(files);
        Self { files, recipes: config.folders().iter().map(|it| it.join("recipes")).collect() }
    }

    fn user_file(&self, name: &Path) -> Result<PathBuf, String> {
        let named = self.files.join(name);
        let is_in_folder = named.parent().is_some_and(|folder| {
            folder == self.files || folder.canonicalize().is_ok_and(|it| it == self.files)
        });
        let plain = named.file_name().filter(|it| !it.as_encoded_bytes().starts_with(b"."));
        // A symbolic link could lead anywhere, and a pipe or a device is no file.
        let is_file_or_new =
            |path: &PathBuf| path.symlink_metadata().ok().is_none_or(|it| it.is_file());
        let path = plain.filter(|_| is_in_folder).map(|it| self.files.join(it));
        path.filter(is_file_or_new)
            .ok_or_else(|| tr!("restricted-files", folder = self.files.display()))
    }

    fn recipe_file(&self, name: &Path) -> Result<PathBuf, String> {
        let is_inside = |folder: &PathBuf| {
            name.strip_prefix(folder)
                .is_ok_and(|rest| rest.components().all(|it| matches!(it, Component::Normal(_))))
        };
        match self.recipes.iter().any(is_inside) {
            true => Ok(name.to_owned()),
            false => self.user_file(name),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::os::unix::fs::symlink;

    use super::*;

    fn in_new_home() -> (Restriction, PathBuf, tempfile::TempDir) {
        let folder = tempfile::tempdir().unwrap();
        let home = folder.path().canonicalize().unwrap();
        (Restriction::new(&home, &Config::new(vec![home.join("config")])), home, folder)
    }

    #[test]
    fn a_name_means_a_file_in_the_users_folder() {
        let (restriction, home, _folder) = in_new_home();
        let expected = home.join("maska-files/Нове књиге.xml");
        for name in [Path::new("Нове књиге.xml"), Path::new("./Нове књиге.xml"), &expected]
        {
            assert_eq!(restriction.user_file(name).as_ref(), Ok(&expected));
        }
    }

    #[test]
    fn no_name_leads_out_of_the_folder() {
        let (restriction, home, _folder) = in_new_home();
        symlink(home.join(".profile"), home.join("maska-files/link.txt")).unwrap();
        symlink(&home, home.join("maska-files/home")).unwrap();
        let in_home = home.join("notes.txt");
        let names = ["", ".", "..", "../notes.txt", ".bashrc", "a/b", "link.txt", "home/notes.txt"];
        for name in names.map(Path::new).into_iter().chain([in_home.as_path()]) {
            let refusal = restriction.user_file(name).unwrap_err();
            assert!(refusal.contains("maska-files"), "{name:?}: {refusal}");
            assert!(restriction.recipe_file(name).is_err(), "{name:?}");
        }
    }

    #[test]
    fn the_folder_may_be_a_link_to_a_shared_one() {
        let (_, shared, _shared) = in_new_home();
        let home = tempfile::tempdir().unwrap();
        symlink(&shared, home.path().join(FILES_FOLDER)).unwrap();
        let restriction = Restriction::new(home.path(), &Config::default());
        for name in ["a.csv".into(), home.path().join("maska-files/a.csv"), shared.join("a.csv")] {
            assert_eq!(restriction.user_file(&name), Ok(shared.join("a.csv")));
        }
    }

    #[test]
    fn a_recipe_reads_the_tables_among_the_recipes_and_no_other_config() {
        let (restriction, home, _folder) = in_new_home();
        let table = home.join("config/recipes/publishers.csv");
        assert_eq!(restriction.recipe_file(&table).as_ref(), Ok(&table));
        assert!(restriction.user_file(&table).is_err());
        for name in ["config/settings.toml", "config/recipes/../settings.toml"] {
            assert!(restriction.recipe_file(&home.join(name)).is_err(), "{name}");
        }
    }
}

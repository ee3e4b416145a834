//! The checks of the config folders: whether their files load, and who can change them.

use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use indexmap::IndexSet;
use nix::unistd::{AccessFlags, getuid};

use super::accounts::{denied, is_written_by_group, own_folder, ownership};
use super::catalog::CatalogFacts;
use super::report::{Note, Verdict, command};
use crate::catalog::Catalog;
use crate::cli::{Context, masks};
use crate::config::{self, Config, ConfigError, Permissions, Settings};
use crate::format::Profile;
use crate::practice::Practice;
use crate::store::{UserData, snippets, templates};
use crate::tui::form::load_template;

const PERMISSIONS: &str = "permissions.toml";
/// The folders that maska reads, although none of them is built in.
const OWN_FOLDERS: [&str; 2] = ["templates", "snippets"];
/// What a site may want its cataloguers to write.
const SHARED_WORK: [&str; 3] = ["words.txt", "templates", "snippets"];

/// A config folder, and everything in it.
struct Folder<'a> {
    root: &'a Path,
    /// The paths of its files and folders, from the root.
    entries: Vec<PathBuf>,
}

pub(super) fn check(context: &Context, profile: &str, catalog: &CatalogFacts) -> Vec<Note> {
    let folders = Vec::from_iter(context.config.folders().iter().map(|root| Folder::read(root)));
    let mut notes: Vec<_> = folders.iter().flat_map(Folder::unreadable).collect();
    let has_files = folders.iter().any(|folder| !folder.entries.is_empty());
    let mistakes = mistakes(context, &folders, profile, has_files);
    notes.extend(mistakes.iter().map(|mistake| Verdict::Problem.note(mistake)));
    let roots = Vec::from_iter(folders.iter().map(|it| it.root.display().to_string())).join(", ");
    notes.push(match (notes.is_empty(), has_files) {
        (false, _) => Verdict::NotChecked.note(tr!("doctor-config-rest")),
        (true, true) => Verdict::Ok.note(tr!("doctor-config-loads", folders = roots)),
        (true, false) => Verdict::Ok.note(tr!("doctor-config-none", folders = roots)),
    });
    notes.extend(folders.iter().flat_map(|folder| folder.unused(&mistakes)));
    if let [site, user @ ..] = &folders[..] {
        notes.extend(site.open_to_others(catalog.group));
        let user = user.first().filter(|user| user.root != site.root);
        notes.extend(user.into_iter().flat_map(|it| it.misplaced(context, site.root, catalog)));
    }
    let permissions = Permissions::for_catalog(&context.catalog_path()).unwrap_or_default();
    notes.extend(permissions.unknown_names().map(|(path, name)| {
        Verdict::Advice.note(tr!("doctor-unknown-account", path = path.display(), name = name))
    }));
    notes.push(data_folder());
    notes
}

fn mistakes(context: &Context, folders: &[Folder], profile: &str, has_files: bool) -> Vec<String> {
    let config = &context.config;
    let mut found = if has_files { masks::mistakes(config) } else { Vec::new() };
    // The lint stops where definitions are wrong, but every file can still be read as TOML.
    let files = folders.iter().flat_map(|it| it.toml_files().map(|name| it.root.join(name)));
    found.extend(files.filter_map(|path| config::load_file::<toml::Table>(&path).err()));
    let permissions = Permissions::for_catalog(&context.catalog_path());
    let permissions = permissions.map_err(|mistake| found.push(mistake)).unwrap_or_default();
    let named = context.named_profile.as_deref().unwrap_or(profile);
    let practice = Practice::new(config, named, &context.settings.rules)
        .and_then(|practice| practice.limited_by(permissions, profile))
        .map_err(|it| found.push(Settings::locate(config, &it).unwrap_or(it)));
    let mut found: IndexSet<_> = found.iter().map(ConfigError::to_string).collect();
    found.extend(snippets::names(config).iter().filter_map(|it| snippets::load(config, it).err()));
    if let Ok(practice) = practice {
        let mistake = |name: String| {
            let error = load_template(&name, config, &practice).err()?.to_string();
            let file = format!("templates/{name}.toml");
            Some(if error.contains(&file) { error } else { format!("{file}: {error}") })
        };
        found.extend(templates::names(config).into_iter().filter_map(mistake));
    }
    found.into_iter().collect()
}

fn data_folder() -> Note {
    let Some(folder) = config::data_folder() else {
        return Verdict::Problem.note(tr!("edit-no-data-folder"));
    };
    let about = tr!("doctor-drafts", path = folder.display());
    let drafts = UserData { folder: folder.clone() }.drafts();
    let fault = |path: &Path| match path.is_file() {
        true => Some(Verdict::Problem.note(tr!("doctor-not-folder", path = path.display()))),
        false => denied(path, AccessFlags::W_OK, &|note| own_folder(note, path)),
    };
    match [&folder, drafts.folder(), drafts.discarded().folder()].into_iter().find_map(fault) {
        Some(note) => Note { text: format!("{about} {}", note.text), ..note },
        None => Verdict::Ok.note(about),
    }
}

/// The profile that the catalogue has, or that a new one would get.
pub(super) fn profile<'a>(context: &'a Context, catalog: &'a CatalogFacts) -> &'a str {
    let own = catalog.profile.as_deref().or(context.settings.profile.as_deref());
    own.unwrap_or(Profile::DEFAULT)
}

impl<'a> Folder<'a> {
    fn read(root: &'a Path) -> Self {
        let (mut entries, mut seen) = (Vec::new(), IndexSet::new());
        let mut waiting = vec![PathBuf::new()];
        while let Some(folder) = waiting.pop() {
            // A link may lead back to a folder above it.
            if root.join(&folder).canonicalize().is_ok_and(|real| seen.insert(real)) {
                let inside = root.join(&folder).read_dir().into_iter().flatten().flatten();
                let names = inside.map(|entry| entry.file_name());
                let names = names.filter(|name| !name.as_encoded_bytes().starts_with(b"."));
                let paths: Vec<_> = names.map(|name| folder.join(name)).collect();
                waiting.extend(paths.iter().filter(|it| root.join(it).is_dir()).cloned());
                entries.extend(paths);
            }
        }
        entries.sort();
        Self { root, entries }
    }

    fn toml_files(&self) -> impl Iterator<Item = &PathBuf> {
        let is_toml = |name: &&PathBuf| name.extension().is_some_and(|it| it == "toml");
        self.entries.iter().filter(is_toml).filter(|name| self.root.join(name).is_file())
    }

    /// maska passes over a folder that it cannot enter and a link that leads nowhere, as if they
    /// were not there.
    fn unreadable(&self) -> Vec<Note> {
        if self.root.is_file() {
            let text = tr!("doctor-config-not-folder", path = self.root.display());
            return vec![Verdict::Problem.note(text)];
        }
        let paths = self.entries.iter().map(|name| self.root.join(name));
        let note = |path: PathBuf| match path.try_exists() {
            Ok(false) if path.is_symlink() => {
                Some(Verdict::Problem.note(tr!("doctor-config-dangling", path = path.display())))
            }
            Ok(false) => None,
            Ok(true) if !path.is_dir() && path.extension().is_none_or(|it| it != "toml") => None,
            _ => {
                denied(&path, AccessFlags::R_OK, &|note| note.and(tr!("doctor-config-unreachable")))
            }
        };
        [self.root.to_owned()].into_iter().chain(paths).filter_map(note).collect()
    }

    /// The TOML files that have a name which means nothing to maska.
    fn unused(&self, mistakes: &[String]) -> Vec<Note> {
        let is_read = |name: &PathBuf| {
            let name = name.to_string_lossy();
            match name.split_once('/') {
                None => name == PERMISSIONS || config::built_in(&name).is_some(),
                Some((it, _)) => {
                    OWN_FOLDERS.contains(&it) || !Config::default().names(it).is_empty()
                }
            }
        };
        let paths = self.toml_files().filter(|name| !is_read(name)).map(|it| self.root.join(it));
        let paths = paths.map(|path| path.display().to_string());
        let paths = paths.filter(|path| !mistakes.iter().any(|it| it.starts_with(path)));
        paths.map(|path| Verdict::Advice.note(tr!("doctor-config-unused", path = path))).collect()
    }

    /// For the site's folder: what other accounts can write in it, or cannot read. `cataloguers` is
    /// the group that writes the catalogue.
    fn open_to_others(&self, cataloguers: Option<u32>) -> Vec<Note> {
        let has_permissions = self.root.join(PERMISSIONS).exists();
        let (root, mut notes) = (PathBuf::new(), Vec::new());
        for name in [&root].into_iter().chain(&self.entries) {
            let path: PathBuf = self.root.join(name).components().collect();
            let Ok(file) = path.metadata() else { continue };
            let (shown, owner) = (path.display(), ownership(&file));
            let guards = has_permissions && (*name == root || name.as_os_str() == PERMISSIONS);
            let (by_all, by_group) = (file.mode() & 0o002 != 0, is_written_by_group(&file));
            if (by_all || by_group) && !SHARED_WORK.iter().any(|it| name.starts_with(it)) {
                let verdict =
                    Verdict::problem_if(by_all || guards || Some(file.gid()) == cataloguers);
                let note = verdict.note(tr!("doctor-site-writable", path = shown, owner = owner));
                notes.push(note.with(command("chmod go-w", &[&path])));
            } else if guards && file.uid() != 0 && file.uid() != getuid().as_raw() {
                let text = tr!("doctor-site-writable", path = shown, owner = owner);
                notes.push(Verdict::Advice.note(text).with(command("chown root", &[&path])));
            }
            let is_config = file.is_dir() || path.extension().is_some_and(|it| it == "toml");
            let group_reads = file.mode() & 0o040 != 0 && file.gid() != 0;
            if is_config && cataloguers.is_some() && file.mode() & 0o004 == 0 && !group_reads {
                let text = tr!("doctor-site-unreadable", path = shown, owner = owner);
                notes.push(Verdict::Problem.note(text).with(command("chmod a+rX", &[&path])));
            }
        }
        notes
    }

    /// For the user's folder: what belongs in the `site`'s.
    fn misplaced(&self, context: &Context, site: &Path, catalog: &CatalogFacts) -> Vec<Note> {
        let mut notes = Vec::new();
        if self.root.join(PERMISSIONS).exists() {
            let (path, site) = (self.root.join(PERMISSIONS), site.display());
            let text = tr!("doctor-user-permissions", path = path.display(), site = site);
            notes.push(Verdict::Advice.note(text));
        }
        if !catalog.is_shared {
            return notes;
        }
        let indexed = self.toml_files().filter(|name| Catalog::is_indexed_with(name));
        let mut causes = Vec::from_iter(indexed.map(|it| self.root.join(it).display().to_string()));
        let sets = |config: &Config| {
            Settings::load(config).map(|it| IndexSet::<String>::from_iter(it.rules)).ok()
        };
        let (own, common) = (sets(&context.config), sets(&Config::new(vec![site.to_owned()])));
        if own.zip(common).is_some_and(|(own, common)| own != common) {
            causes.push(format!("{} (rules)", self.root.join(Settings::FILE).display()));
        }
        if !causes.is_empty() {
            let text = tr!("doctor-user-reindexes", site = site.display());
            notes.push(Note { remedy: causes, ..Verdict::Advice.note(text) });
        }
        notes
    }
}

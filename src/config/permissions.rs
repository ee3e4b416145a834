//! `permissions.toml`: who may do what a site wants to limit, and which rules no user may weaken.
//!
//! A user's own config folder is never asked. The file counts in `/etc/maska` even when
//! `MASKA_SITE_CONFIG` names another folder, since anyone can set that variable.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use nix::unistd::{Gid, Group, Uid, User, getegid, getgroups, getuid};
use serde::Deserialize;
use toml::Spanned;

use super::{Config, ConfigError, SITE_FOLDER, Sources, load_file, restriction, site_folder};

const FILE: &str = "permissions.toml";

/// An action that a site may allow only to some accounts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    /// Verifying a typology, which locks it.
    Verify,
    Unlock,
    Delete,
    /// Importing, applying a batch, and undoing either.
    Batch,
    /// Restoring a backup, or repairing the catalogue.
    Restore,
    /// Editing a record in `$EDITOR`, from which one can reach a shell.
    ExternalEditor,
}

/// The files in force, each of which must allow an action. With none, everyone may do everything.
#[derive(Debug, Default)]
pub(crate) struct Permissions(Vec<PermissionsFile>);

#[derive(Debug)]
struct PermissionsFile {
    path: PathBuf,
    written: PermissionsToml,
    sources: Sources,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct PermissionsToml {
    verify: Option<Vec<String>>,
    unlock: Option<Vec<String>>,
    delete: Option<Vec<String>>,
    batch: Option<Vec<String>>,
    restore: Option<Vec<String>>,
    external_editor: Option<Vec<String>>,
    #[serde(default)]
    protected_rules: Vec<Spanned<String>>,
}

/// The rules that one file protects.
pub(crate) struct ProtectedRules<'a> {
    /// The IDs of rules, and the names of rule sets.
    pub(crate) names: &'a [Spanned<String>],
    pub(crate) sources: &'a Sources,
    /// The config folders from which those rules are read. No user's folder is among them.
    pub(crate) config: Config,
}

impl Permissions {
    /// The files in the site's folder, and beside the catalogue at `catalog`.
    pub(crate) fn for_catalog(catalog: &Path) -> Result<Self, ConfigError> {
        let catalog = catalog.canonicalize().unwrap_or_else(|_| catalog.to_owned());
        let beside = catalog.with_file_name(".");
        Self::load(&[SITE_FOLDER.into(), site_folder(), beside])
    }

    /// The files in the site's folder alone.
    pub(crate) fn for_site() -> Result<Self, ConfigError> {
        Self::load(&[SITE_FOLDER.into(), site_folder()])
    }

    pub(crate) fn load(folders: &[PathBuf]) -> Result<Self, ConfigError> {
        let mut files: Vec<PermissionsFile> = Vec::new();
        for path in folders.iter().filter_map(|folder| folder.join(FILE).canonicalize().ok()) {
            if files.iter().all(|file| file.path != path) {
                let (written, sources) = load_file(&path)?;
                files.push(PermissionsFile { path, written, sources });
            }
        }
        Ok(Self(files))
    }

    /// Fails, with a sentence that says who may, unless this account may do that.
    pub(crate) fn require(&self, action: Action) -> Result<(), String> {
        if action == Action::ExternalEditor {
            restriction::require_off()?;
        }
        for PermissionsFile { path, written, .. } in &self.0 {
            let (key, allowed) = match action {
                Action::Verify => ("verify", &written.verify),
                Action::Unlock => ("unlock", &written.unlock),
                Action::Delete => ("delete", &written.delete),
                Action::Batch => ("batch", &written.batch),
                Action::Restore => ("restore", &written.restore),
                Action::ExternalEditor => ("external-editor", &written.external_editor),
            };
            if let Some(allowed) =
                allowed.as_ref().filter(|it| !it.iter().any(|it| names_this_account(it)))
            {
                let (who, path) = (allowed.join(", "), path.display());
                let refusal = match action {
                    Action::ExternalEditor => tr!("external-refused"),
                    _ => tr!("permission-refused", action = key),
                };
                return Err(match allowed.is_empty() {
                    true => format!("{refusal} {}", tr!("permission-nobody", path = path)),
                    false => {
                        format!("{refusal} {}", tr!("permission-only", path = path, who = who))
                    }
                });
            }
        }
        Ok(())
    }

    /// The accounts and groups that this machine does not have, each with the file that names it.
    pub(crate) fn unknown_names(&self) -> impl Iterator<Item = (&Path, &str)> {
        let is_unknown = |name: &&String| match name.strip_prefix('@') {
            Some(group) => group_id(group).is_none(),
            None => user_id(name).is_none(),
        };
        self.0.iter().flat_map(move |PermissionsFile { path, written: it, .. }| {
            let lists =
                [&it.verify, &it.unlock, &it.delete, &it.batch, &it.restore, &it.external_editor];
            let names =
                BTreeSet::from_iter(lists.into_iter().flatten().flatten().filter(is_unknown));
            names.into_iter().map(move |name| (path.as_path(), name.as_str()))
        })
    }

    pub(crate) fn protected_rules(&self) -> impl Iterator<Item = ProtectedRules<'_>> {
        self.0.iter().filter(|file| !file.written.protected_rules.is_empty()).map(|file| {
            let mut folders = vec![PathBuf::from(SITE_FOLDER)];
            folders.extend(file.path.parent().map(Path::to_owned));
            folders.dedup();
            let (names, sources) = (&file.written.protected_rules[..], &file.sources);
            ProtectedRules { names, sources, config: Config::new(folders) }
        })
    }
}

/// Whether `name` is this account, or a group of it as `@name`.
fn names_this_account(name: &str) -> bool {
    let is_own = |gid| gid == getegid() || getgroups().is_ok_and(|own| own.contains(&gid));
    match name.strip_prefix('@') {
        Some(group) => group_id(group).is_some_and(is_own),
        None => user_id(name) == Some(getuid()),
    }
}

/// `name` may be the number itself, here and for a user.
fn group_id(name: &str) -> Option<Gid> {
    name.parse().ok().map(Gid::from_raw).or_else(|| Some(Group::from_name(name).ok()??.gid))
}

fn user_id(name: &str) -> Option<Uid> {
    name.parse().ok().map(Uid::from_raw).or_else(|| Some(User::from_name(name).ok()??.uid))
}

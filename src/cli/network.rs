//! A catalogue on a network file system, where SQLite's locks do not hold.
//!
//! None is created there. One that exists still opens, with a warning, so that it can be moved.
//! Backups are never asked about, since no two programs have one open.

use anyhow::{Result, bail};

use super::Context;
use crate::catalog::{Catalog, FileSystem, Storage};

/// The line of `settings.toml` with which a lone user accepts the risk.
pub(super) const SETTING: &str = "allow-network-catalog = true";

impl Context {
    /// Fails if the catalogue is yet to be created, and would lie on a network file system.
    pub(super) fn refuse_new_network_catalog(&self) -> Result<()> {
        if !self.has_catalog()
            && let Some(danger) = self.network_danger()
        {
            bail!("{danger} {}", tr!("network-refused", setting = SETTING));
        }
        Ok(())
    }

    /// The warning for a catalogue that lies on a network file system already.
    pub(super) fn network_warning(&self) -> Option<String> {
        let danger = self.has_catalog().then(|| self.network_danger())??;
        Some(format!("{danger} {}", tr!("network-see-doctor")))
    }

    fn has_catalog(&self) -> bool {
        let path = self.catalog_path();
        path.exists() && !Catalog::is_blank(&path)
    }

    fn network_danger(&self) -> Option<String> {
        let path = self.catalog_path();
        let system = (!self.settings.allow_network_catalog).then(|| FileSystem::of(&path))??;
        (system.storage() == Storage::Network)
            .then(|| tr!("network-danger", path = path.display(), system = system.name))
    }
}

#[cfg(test)]
#[cfg(target_os = "linux")]
mod tests {
    use std::path::Path;

    use clap::Parser;

    use super::*;
    use crate::catalog::pretend_network_mount;
    use crate::cli::{Cli, Outcome, run_command};
    use crate::config::{Settings, with_files};

    fn context(catalog: &Path, settings: &str) -> Context {
        let (config, _folder) = with_files(&[(Settings::FILE, settings)]);
        let mut settings = Settings::load(&config).unwrap();
        settings.catalog = Some(catalog.to_owned());
        Context::of(Default::default(), settings, None)
    }

    fn run(command: &str, file: &Path, context: &Context) -> Result<Outcome> {
        run_command(Cli::parse_from(["maska", command, file.to_str().unwrap()]).command, context)
    }

    #[test]
    fn a_network_catalogue_is_refused_unless_accepted_and_backups_go_anywhere() {
        let (local, remote) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
        pretend_network_mount(remote.path());
        let (path, backup) = (remote.path().join("new/catalog"), remote.path().join("backup"));
        let (usual, accepting) = (context(&path, ""), context(&path, SETTING));
        let refusal = usual.catalog().unwrap_err().to_string();
        assert!(refusal.contains("(nfs4)") && refusal.contains(SETTING), "{refusal}");
        assert_eq!(run("restore", &backup, &usual).unwrap_err().to_string(), refusal);
        assert_eq!(remote.path().read_dir().unwrap().count(), 0);
        assert_eq!(usual.network_warning(), None);

        accepting.catalog().unwrap();
        assert_eq!(accepting.network_warning(), None);
        assert!(usual.network_warning().unwrap().contains("`maska doctor`"));
        usual.refuse_new_network_catalog().unwrap();

        let moved = context(&local.path().join("catalog"), "");
        assert_eq!(run("backup", &backup, &accepting).unwrap(), Outcome::Done);
        assert_eq!(run("restore", &backup, &moved).unwrap(), Outcome::Done);
        assert_eq!(moved.network_warning(), None);
    }
}

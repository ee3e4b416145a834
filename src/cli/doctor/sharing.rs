//! Whether colleagues can write the catalogue, judged by the owners and modes of its files.

use std::fs::{DirEntry, Metadata};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use super::accounts::{USUAL_GROUP, group_name, is_written_by_group, ownership, user_name};
use super::report::{Note, Verdict, command, quoted};
use crate::codec::parent_folder;

const INHERITS_GROUP: u32 = 0o2000;
const STICKY: u32 = 0o1000;
/// Where the server manual puts the catalogue.
pub(super) const USUAL_FOLDER: &str = "/srv/maska";

/// The catalogue's folder, and those of its three files that exist.
pub(super) struct Sharing<'a> {
    main: &'a Path,
    folder: (&'a Path, Metadata),
    files: Vec<(&'a Path, Metadata)>,
}

impl<'a> Sharing<'a> {
    /// None if the folder is not there, or this account cannot look into it.
    pub(super) fn read(paths: &'a [PathBuf; 3]) -> Option<Self> {
        let with_metadata = |path: &'a Path| Some((path, path.metadata().ok()?));
        let folder = with_metadata(parent_folder(&paths[0]))?;
        let files = paths.iter().filter_map(|it| with_metadata(it)).collect();
        paths[0].try_exists().is_ok().then_some(Self { main: &paths[0], folder, files })
    }

    /// The group that is meant to write the catalogue: the folder's, or else the file's.
    pub(super) fn group(&self) -> Option<u32> {
        let (_, folder) = &self.folder;
        let is_public = folder.mode() & 0o002 != 0;
        let of_folder =
            folder.mode() & INHERITS_GROUP != 0 || is_written_by_group(folder) && !is_public;
        let main = self.files.first().map(|(_, file)| file).filter(|it| is_written_by_group(it));
        of_folder.then_some(folder).or(main).map(Metadata::gid)
    }

    /// `is_for_everyone` says that the site's settings name this catalogue.
    pub(super) fn check(&self, is_for_everyone: bool) -> Vec<Note> {
        let all = || [&self.folder].into_iter().chain(&self.files);
        let has_acl = |path| matches!(xattr::get(path, "system.posix_acl_access"), Ok(Some(_)));
        if all().any(|(path, _)| has_acl(path)) {
            let show = command("getfacl", &Vec::from_iter(all().map(|(path, _)| path)));
            return vec![Verdict::NotChecked.note(tr!("doctor-acl")).with(show)];
        }
        let is_public = |file: &Metadata| file.mode() & (0o002 | STICKY) == 0o002;
        let public = Vec::from_iter(all().filter(|it| is_public(&it.1)).map(|it| it.0));
        let mut notes = match self.group() {
            Some(gid) => self.check_group(gid),
            None if public.is_empty() => self.check_one_owner(is_for_everyone),
            None => Vec::new(),
        };
        if !public.is_empty() {
            let advice = Verdict::Advice.note(tr!("doctor-catalog-public"));
            notes.push(advice.with(command("chmod o-w", &public)));
        }
        notes
    }

    fn check_group(&self, gid: u32) -> Vec<Note> {
        let group = group_name(gid);
        let allows = |file: &Metadata, bits: u32| {
            (file.mode() >> if file.gid() == gid { 3 } else { 0 }) & bits == bits
        };
        let problem = |path: &Path, file: &Metadata| {
            let (path, owner) = (path.display(), ownership(file));
            let text = tr!("doctor-group-shut-out", group = group, path = path, owner = owner);
            Verdict::Problem.note(text)
        };
        let let_through = |(path, above): (&Path, Metadata)| {
            let chmod = if above.gid() == gid { "chmod g+x" } else { "chmod o+x" };
            problem(path, &above).and(tr!("doctor-run-as-root")).with(command(chmod, &[path]))
        };
        let let_write = |(path, file): &(&Path, Metadata)| {
            let mut note = problem(path, file).and(tr!("doctor-run-as-root"));
            if file.gid() != gid {
                note = note.with(command(&format!("chgrp {}", quoted(&group)), &[path]));
            }
            note.with(command("chmod g+rw", &[path]))
        };
        let (folder_path, folder) = &self.folder;
        let above =
            folder_path.ancestors().skip(1).filter_map(|it| Some((it, it.metadata().ok()?)));
        let mut notes: Vec<_> = above.filter(|(_, it)| !allows(it, 0o1)).map(let_through).collect();
        if !allows(folder, 0o7) {
            notes.push(shared_folder(problem(folder_path, folder), self.main, &group));
        } else if folder.mode() & INHERITS_GROUP == 0 && folder.mode() & STICKY == 0 {
            let text = tr!("doctor-no-setgid", path = folder_path.display(), group = group);
            notes.push(Verdict::Advice.note(text).with(command("chmod g+s", &[folder_path])));
        }
        let closed = self.files.iter().filter(|(_, file)| !allows(file, 0o6));
        notes.extend(closed.map(let_write));
        if notes.iter().all(|note| note.verdict != Verdict::Problem) {
            let text = tr!("doctor-group-writes", group = group, owner = ownership(folder));
            notes.insert(0, Verdict::Ok.note(text));
        }
        notes
    }

    fn check_one_owner(&self, is_for_everyone: bool) -> Vec<Note> {
        let (_, main) = self.files.first().unwrap_or(&self.folder);
        let user = user_name(main.uid());
        let is_foreign = |file: &Metadata| file.uid() != main.uid() && main.uid() != 0;
        let foreign =
            Vec::from_iter(self.files.iter().filter(|it| is_foreign(&it.1)).map(|it| it.0));
        let mut notes = Vec::new();
        if !foreign.is_empty() {
            let problem = Verdict::Problem.note(tr!("doctor-foreign-side-files", user = user));
            notes.push(problem.with(command(&format!("chown {}", quoted(&user)), &foreign)));
        }
        if is_for_everyone {
            let files = Vec::from_iter(self.files.iter().map(|it| it.0));
            let advice = Verdict::Advice.note(tr!("doctor-not-shared", user = user));
            let mut advice = shared_folder(advice, self.main, USUAL_GROUP);
            if !files.is_empty() && has_own_folder(self.main) {
                let starts = [format!("chgrp {USUAL_GROUP}"), "chmod g+rw".to_owned()];
                advice.remedy.extend(starts.map(|start| command(&start, &files)));
            }
            notes.push(advice);
        } else if notes.is_empty() && !self.files.is_empty() {
            notes.push(Verdict::Ok.note(tr!("doctor-one-owner", owner = ownership(main))));
        }
        notes
    }
}

/// Adds how to give the catalogue at `main` a folder that `group` can write.
pub(super) fn shared_folder(note: Note, main: &Path, group: &str) -> Note {
    let (group, folder) = (quoted(group), parent_folder(main));
    let install = |folder: &Path| command(&format!("install -d -g {group} -m 2775"), &[folder]);
    let by_root = tr!("doctor-share-folder", group = group);
    match folder.try_exists() {
        Ok(false) => note.and(by_root).with(install(folder)),
        Ok(true) if has_own_folder(main) => note
            .and(by_root)
            .with(command(&format!("chgrp {group}"), &[folder]))
            .with(command("chmod g+rwxs", &[folder])),
        _ => note.and(tr!("doctor-other-folder")).with(install(Path::new(USUAL_FOLDER))),
    }
}

/// Whether the catalogue's folder is meant for a group, or holds nothing else. Any other folder must
/// not be opened to the cataloguers.
fn has_own_folder(main: &Path) -> bool {
    let (folder, name) = (parent_folder(main), main.file_name().unwrap_or_default());
    let belongs = |entry: DirEntry| {
        entry.file_name().as_encoded_bytes().starts_with(name.as_encoded_bytes())
            || entry.file_name() == "lost+found"
    };
    let is_top_level = folder.components().count() <= 2;
    folder.metadata().is_ok_and(|it| it.mode() & INHERITS_GROUP != 0)
        || !is_top_level && folder.read_dir().is_ok_and(|entries| entries.flatten().all(belongs))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_catalogues_own_folder_is_opened_to_the_group() {
        let folder = tempfile::tempdir().unwrap();
        let remedy = |main: &Path| shared_folder(Verdict::Problem.note(""), main, "staff").remedy;
        let (main, shown) = (folder.path().join("catalog"), folder.path().display());
        std::fs::write(folder.path().join("catalog-wal"), "").unwrap();
        assert_eq!(
            remedy(&main),
            [format!("chgrp staff {shown}"), format!("chmod g+rwxs {shown}")]
        );
        let new = format!("install -d -g staff -m 2775 {shown}/new");
        assert_eq!(remedy(&folder.path().join("new/catalog")), [new]);
        std::fs::write(folder.path().join("letter.txt"), "").unwrap();
        for main in [&main, Path::new("/catalog")] {
            assert_eq!(remedy(main), ["install -d -g staff -m 2775 /srv/maska"]);
        }
    }
}

//! Whether colleagues can write the catalogue, judged by the owners and modes of its files.

use std::fs::Metadata;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use super::accounts::{USUAL_GROUP, group_name, is_written_by_group, ownership, user_name};
use super::report::{Note, Verdict, command, quoted};
use crate::codec::parent_folder;

const INHERITS_GROUP: u32 = 0o2000;
const STICKY: u32 = 0o1000;

/// The catalogue's folder, and those of its three files that exist.
pub(super) struct Sharing<'a> {
    folder: (&'a Path, Metadata),
    files: Vec<(&'a Path, Metadata)>,
}

impl<'a> Sharing<'a> {
    pub(super) fn read(paths: &'a [PathBuf; 3]) -> Option<Self> {
        let with_metadata = |path: &'a Path| Some((path, path.metadata().ok()?));
        let folder = with_metadata(parent_folder(&paths[0]))?;
        Some(Self { folder, files: paths.iter().filter_map(|it| with_metadata(it)).collect() })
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
            file.mode() >> (if file.gid() == gid { 3 } else { 0 }) & bits == bits
        };
        let give = |path: &Path, file: &Metadata, rights: &str| {
            let text = tr!(
                "doctor-group-shut-out",
                group = group,
                path = path.display(),
                owner = ownership(file)
            );
            let mut note = Verdict::Problem.note(format!("{text} {}", tr!("doctor-run-as-root")));
            if file.gid() != gid {
                note = note.with(command(&format!("chgrp {}", quoted(&group)), &[path]));
            }
            note.with(command(&format!("chmod g+{rights}"), &[path]))
        };
        let (folder_path, folder) = &self.folder;
        let above =
            folder_path.ancestors().skip(1).filter_map(|it| Some((it, it.metadata().ok()?)));
        let mut notes: Vec<_> =
            above.filter(|(_, it)| !allows(it, 0o1)).map(|it| give(it.0, &it.1, "x")).collect();
        if !allows(folder, 0o7) {
            notes.push(give(folder_path, folder, "rwxs"));
        } else if folder.mode() & INHERITS_GROUP == 0 && folder.mode() & STICKY == 0 {
            let text = tr!("doctor-no-setgid", path = folder_path.display(), group = group);
            notes.push(Verdict::Advice.note(text).with(command("chmod g+s", &[folder_path])));
        }
        let closed = self.files.iter().filter(|(_, file)| !allows(file, 0o6));
        notes.extend(closed.map(|(path, file)| give(path, file, "rw")));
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
            let all = [&[self.folder.0], &files[..]].concat();
            let mut advice = Verdict::Advice
                .note(tr!("doctor-not-shared", user = user, group = USUAL_GROUP))
                .with(command(&format!("chgrp {USUAL_GROUP}"), &all))
                .with(command("chmod g+rwxs", &[self.folder.0]));
            advice.remedy.extend((!files.is_empty()).then(|| command("chmod g+rw", &files)));
            notes.push(advice);
        } else if notes.is_empty() && !self.files.is_empty() {
            notes.push(Verdict::Ok.note(tr!("doctor-one-owner", owner = ownership(main))));
        }
        notes
    }
}

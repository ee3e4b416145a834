//! The names of accounts and groups, and what this account may do with a file.

use std::fs::Metadata;
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use nix::errno::Errno;
use nix::unistd::{AccessFlags, Group, User, access, getuid};

use super::report::{Note, Verdict, command, quoted};
use crate::catalog::nearest_existing;
use crate::codec::parent_folder;

/// The name that the server manual gives the cataloguers' group.
pub(super) const USUAL_GROUP: &str = "cataloguers";

pub(super) fn user_name(uid: u32) -> String {
    User::from_uid(uid.into()).ok().flatten().map_or_else(|| uid.to_string(), |user| user.name)
}

pub(super) fn group_name(gid: u32) -> String {
    group(gid).map_or_else(|| gid.to_string(), |group| group.name)
}

fn group(gid: u32) -> Option<Group> {
    Group::from_gid(gid.into()).ok().flatten()
}

/// Whether the file's group may write it, and has others in it than the owner. Debian gives each
/// account a group of its own name, with nobody else in it.
pub(super) fn is_written_by_group(file: &Metadata) -> bool {
    let is_private = |group: Group| group.name == user_name(file.uid()) && group.mem.is_empty();
    file.mode() & 0o020 != 0 && !group(file.gid()).is_some_and(is_private)
}

/// The owner, the group and the mode, as in `ana:cataloguers 664`.
pub(super) fn ownership(file: &Metadata) -> String {
    format!("{}:{} {:o}", user_name(file.uid()), group_name(file.gid()), file.mode() & 0o7777)
}

/// The problem, if this account may not use `wanted` as it `needs`. If that path cannot be reached or
/// is not there, the nearest folder above it is judged.
///
/// That folder may be `/` or someone's home, which nobody should be told to open up. So for a folder
/// that is closed to this account and to its own group, `other_folder` adds what to do instead.
pub(super) fn denied(
    wanted: &Path,
    needs: AccessFlags,
    other_folder: &dyn Fn(Note) -> Note,
) -> Option<Note> {
    let path = nearest_existing(wanted)?;
    let file = path.metadata().ok()?;
    let needs = if file.is_dir() { needs | AccessFlags::X_OK } else { needs };
    if access(&path, needs).err()? == Errno::EROFS {
        return Some(Verdict::Problem.note(tr!("doctor-read-only-disk", path = path.display())));
    }
    let (me, writes) = (own_name(), needs.contains(AccessFlags::W_OK));
    let (shown, owner) = (path.display(), ownership(&file));
    let problem = Verdict::Problem.note(match writes {
        true => tr!("doctor-cannot-write", user = me, path = shown, owner = owner),
        false => tr!("doctor-cannot-read", user = me, path = shown, owner = owner),
    });
    let (bits, name) = (needs.bits().unsigned_abs(), group_name(file.gid()));
    let is_open_to_group = (file.mode() >> 3) & bits == bits && file.gid() != 0;
    Some(if file.uid() == getuid().as_raw() {
        let chmod = if writes { "chmod u+rwX" } else { "chmod u+rX" };
        problem.and(tr!("doctor-run")).with(command(chmod, &[&path]))
    } else if is_open_to_group && group(file.gid()).is_some_and(|group| group.mem.contains(&me)) {
        problem.and(tr!("doctor-log-in-again", group = name))
    } else if is_open_to_group {
        let usermod = format!("usermod -aG {} {}", quoted(&name), quoted(&me));
        problem.and(tr!("doctor-join-group")).with(usermod)
    } else if !writes && wanted.exists() {
        problem.and(tr!("doctor-run-as-root")).with(command("chmod a+rX", &[&path]))
    } else if file.is_dir() {
        other_folder(problem)
    } else {
        let folder = parent_folder(&path).metadata().ok().filter(is_written_by_group);
        let meant = folder.map_or_else(|| USUAL_GROUP.to_owned(), |it| group_name(it.gid()));
        problem
            .and(tr!("doctor-ask-root"))
            .with(command(&format!("chgrp {}", quoted(&meant)), &[&path]))
            .with(command("chmod g+rw", &[&path]))
    })
}

/// Adds how to give this account `folder` for its own files.
pub(super) fn own_folder(note: Note, folder: &Path) -> Note {
    let install = command(&format!("install -d -o {}", quoted(&own_name())), &[folder]);
    note.and(tr!("doctor-own-home")).with(install)
}

fn own_name() -> String {
    user_name(getuid().as_raw())
}

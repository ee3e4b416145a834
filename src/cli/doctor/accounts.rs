//! The names of accounts and groups, and what this account may do with a file.

use std::fs::Metadata;
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use nix::errno::Errno;
use nix::unistd::{AccessFlags, Group, User, access, getuid};

use super::report::{Note, Verdict, command, quoted};
use crate::catalog::nearest_existing;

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

/// The problem, if this account may not use `path` as it `needs`. If the path cannot be reached or
/// is not there, the nearest folder above it is judged.
pub(super) fn denied(path: &Path, needs: AccessFlags) -> Option<Note> {
    let path = nearest_existing(path)?;
    let file = path.metadata().ok()?;
    let needs = if file.is_dir() { needs | AccessFlags::X_OK } else { needs };
    if access(&path, needs).err()? == Errno::EROFS {
        return Some(Verdict::Problem.note(tr!("doctor-read-only-disk", path = path.display())));
    }
    let (me, writes) = (user_name(getuid().as_raw()), needs.contains(AccessFlags::W_OK));
    let (shown, owner) = (path.display(), ownership(&file));
    let fault = match writes {
        true => tr!("doctor-cannot-write", user = me, path = shown, owner = owner),
        false => tr!("doctor-cannot-read", user = me, path = shown, owner = owner),
    };
    let problem = |remedy: String| Verdict::Problem.note(format!("{fault} {remedy}"));
    let (bits, name) = (needs.bits().unsigned_abs(), group_name(file.gid()));
    let rights = if writes { "rwX" } else { "rX" };
    Some(if file.uid() == getuid().as_raw() {
        problem(tr!("doctor-run")).with(command(&format!("chmod u+{rights}"), &[&path]))
    } else if file.mode() >> 3 & bits != bits || file.gid() == 0 {
        let folder = path.parent().and_then(|it| it.metadata().ok()).filter(is_written_by_group);
        let meant = &folder.map_or_else(|| USUAL_GROUP.to_owned(), |it| group_name(it.gid()));
        match writes {
            false => problem(tr!("doctor-run-as-root")).with(command("chmod a+rX", &[&path])),
            true => problem(tr!("doctor-ask-root"))
                .with(command(&format!("chgrp {}", quoted(meant)), &[&path]))
                .with(command(if file.is_dir() { "chmod g+rwxs" } else { "chmod g+rw" }, &[&path])),
        }
    } else if group(file.gid()).is_some_and(|group| group.mem.contains(&me)) {
        problem(tr!("doctor-log-in-again", group = name))
    } else {
        problem(tr!("doctor-join-group")).with(format!(
            "usermod -aG {} {}",
            quoted(&name),
            quoted(&me)
        ))
    })
}

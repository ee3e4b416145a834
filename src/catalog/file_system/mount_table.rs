//! Finds a path's file system in Linux's mount table, `/proc/self/mountinfo`.

use std::ffi::OsString;
use std::os::unix::ffi::OsStringExt;
use std::path::{Path, PathBuf};

use super::FileSystem;

struct Mount<'a> {
    id: &'a [u8],
    /// The ID of the mount on which this one is mounted.
    parent: &'a [u8],
    point: PathBuf,
    file_system: FileSystem,
}

/// The file system that holds `path`, which is absolute and has no links in it.
///
/// The longest mount point is not always the right one, since a later mount higher up hides it. So
/// the mounts are followed down from the root, as the kernel follows them.
pub(super) fn find(table: &[u8], path: &Path) -> Option<FileSystem> {
    let mounts = table.split(|&byte| byte == b'\n').filter_map(read_line);
    let mounts: Vec<_> = mounts.filter(|mount| path.starts_with(&mount.point)).collect();
    let highest = |is_wanted: &dyn Fn(&Mount) -> bool| {
        mounts.iter().filter(|it| is_wanted(it)).min_by_key(|it| it.point.as_os_str().len())
    };
    let is_on = |upper: &Mount, lower: &Mount| upper.parent == lower.id && upper.id != lower.id;
    let root = highest(&|mount| !mounts.iter().any(|other| is_on(mount, other)));
    let way_down = std::iter::successors(root, |lower| highest(&|mount| is_on(mount, lower)));
    way_down.take(mounts.len()).last().map(|mount| mount.file_system.clone())
}

/// A line is like `36 25 0:42 / /srv/maska rw shared:1 - nfs4 files:/export rw,vers=4.2`. Any number
/// of fields may stand before the hyphen.
fn read_line(line: &[u8]) -> Option<Mount<'_>> {
    let mut fields = line.split(|&byte| byte == b' ');
    let (id, parent, point) = (fields.next()?, fields.next()?, fields.nth(2)?);
    fields.find(|field| *field == b"-")?;
    let mut text = || Some(String::from_utf8_lossy(&unescaped(fields.next()?)).into_owned());
    let file_system = FileSystem { name: text()?, source: text().unwrap_or_default() };
    Some(Mount { id, parent, point: OsString::from_vec(unescaped(point)).into(), file_system })
}

/// The kernel writes a space as `\040`, and likewise a tab, a line feed and a backslash.
fn unescaped(mut field: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    while let Some((&first, rest)) = field.split_first() {
        let octal = || u8::from_str_radix(str::from_utf8(rest.get(..3)?).ok()?, 8).ok();
        let escaped = (first == b'\\').then(octal).flatten();
        bytes.push(escaped.unwrap_or(first));
        field = &rest[if escaped.is_some() { 3 } else { 0 }..];
    }
    bytes
}

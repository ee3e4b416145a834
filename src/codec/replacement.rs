//! Replacing a file in one step, so that it is always wholly old or wholly new.

use std::fs::{self, File, Metadata, OpenOptions, Permissions};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Once};

use tempfile::TempPath;
use xattr::FileExt;

use super::Error;

/// The attribute in which Linux keeps what `setfacl` has granted.
pub(super) const ACCESS_LIST: &str = "system.posix_acl_access";

/// The new content of a file, kept beside it until it is committed. Dropping it changes nothing.
pub(crate) struct AtomicFile {
    /// The path of the file to replace, with symbolic links resolved.
    target: PathBuf,
    before: Option<FileVersion>,
    new: BufWriter<File>,
    /// The temporary file's name. It is `None` for an unnamed file, which leaves nothing behind if
    /// the process is killed.
    name: Option<TempPath>,
}

/// The metadata that shows whether a file has been written or replaced.
#[derive(PartialEq, Eq)]
pub(crate) struct FileVersion {
    identity: (u64, u64),
    length: u64,
    modified: (i64, i64),
}

impl FileVersion {
    /// None if there is no file at `path`.
    pub(crate) fn at(path: &Path) -> Option<Self> {
        fs::metadata(path).ok().as_ref().map(Self::of)
    }

    fn of(metadata: &Metadata) -> Self {
        let modified = (metadata.mtime(), metadata.mtime_nsec());
        Self { identity: (metadata.dev(), metadata.ino()), length: metadata.len(), modified }
    }
}

impl AtomicFile {
    /// Starts to replace the file at `path`, or to create it.
    pub(crate) fn begin(path: &Path) -> Result<Self, Error> {
        Self::prepare(path).map_err(Error::Write)
    }

    fn prepare(path: &Path) -> io::Result<Self> {
        handle_file_size_limit();
        let target = follow_links(path);
        let metadata = match fs::metadata(&target) {
            Err(cause) if cause.kind() == ErrorKind::NotFound => None,
            metadata => Some(metadata?),
        };
        if let Some(metadata) = &metadata {
            if !metadata.is_file() {
                return Err(io::Error::other(tr!("codec-not-a-file")));
            }
            // Check that the file is writable, because a rename would replace even a read-only
            // file.
            OpenOptions::new().write(true).open(&target)?;
        }
        let mode = if metadata.is_some() { 0o600 } else { 0o666 };
        let folder = fs::canonicalize(parent_folder(&target))?;
        let (new, name) = match unnamed::create(&folder, mode) {
            Some(new) => (new, None),
            None => {
                let create = |name: &Path| {
                    OpenOptions::new().write(true).mode(mode).create_new(true).open(name)
                };
                let (new, name) = temporary_name(&folder, create)
                    .map_err(|cause| explain_folder_error(cause, &folder))?;
                (new, Some(name))
            }
        };
        if let Some(metadata) = &metadata {
            inherit_access(&new, &target, metadata)?;
        }
        let new = BufWriter::with_capacity(64 << 10, new);
        Ok(Self { target, before: metadata.as_ref().map(FileVersion::of), new, name })
    }

    /// The new file, to set its permissions.
    pub(crate) fn file(&self) -> &File {
        self.new.get_ref()
    }

    /// A path that opens the new file, for a writer that cannot take an open one.
    pub(crate) fn path(&self) -> PathBuf {
        self.name.as_deref().map_or_else(|| unnamed::handle(self.file()), Path::to_owned)
    }

    /// Puts the new content in the file's place, unless someone else has written it meanwhile.
    pub(crate) fn commit(self) -> Result<(), Error> {
        self.swap(|_| Ok(()))
    }

    /// Like `commit`, and keeps the old content under a new name beside it, which it returns.
    pub(crate) fn commit_with_backup(self) -> Result<PathBuf, Error> {
        self.swap(back_up)
    }

    fn swap<T>(mut self, before_swap: impl FnOnce(&Path) -> io::Result<T>) -> Result<T, Error> {
        self.new.flush().and_then(|()| self.new.get_ref().sync_all()).map_err(Error::Write)?;
        // Lock the file, so that two maska processes that save at once take turns. If the file
        // system has no locks, carry on without one.
        let _lock = File::open(&self.target).inspect(|old| drop(old.lock()));
        if FileVersion::at(&self.target) != self.before {
            return Err(Error::Changed);
        }
        let link = |name: &Path| unnamed::link(self.new.get_ref(), name);
        let name = match self.name {
            Some(name) => name,
            None => temporary_name(parent_folder(&self.target), link).map_err(Error::Write)?.1,
        };
        let result = before_swap(&self.target).map_err(Error::Write)?;
        name.persist(&self.target).map_err(|failure| Error::Write(failure.error))?;
        // The file has already been replaced, so a file system that cannot sync a folder is not an
        // error.
        let _ = File::open(parent_folder(&self.target)).and_then(|folder| folder.sync_all());
        Ok(result)
    }
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.new.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.new.flush()
    }
}

/// Copies the owner, permissions and access list of the old file to the new one.
pub(crate) fn inherit_access(new: &File, old: &Path, metadata: &Metadata) -> io::Result<()> {
    // Only root can change the owner. Other users can still keep the group, if they belong to it.
    let _ = fchown(new, Some(metadata.uid()), Some(metadata.gid()))
        .or_else(|_| fchown(new, None, Some(metadata.gid())));
    match xattr::get(old, ACCESS_LIST) {
        Ok(Some(list)) => new.set_xattr(ACCESS_LIST, &list)?,
        // Remove any access list that the new file inherited from its folder.
        _ => drop(new.remove_xattr(ACCESS_LIST)),
    }
    new.set_permissions(Permissions::from_mode(metadata.mode() & 0o7777))
}

/// Explains that it is the folder that is not writable. A plain "permission denied" would puzzle a
/// user who can write the file itself.
fn explain_folder_error(cause: io::Error, folder: &Path) -> io::Error {
    match cause.kind() {
        ErrorKind::PermissionDenied => {
            io::Error::other(tr!("codec-cause-folder-permission", folder = folder.display()))
        }
        _ => cause,
    }
}

/// Calls `make` with an unused path in the folder. The file is deleted when the returned `TempPath`
/// is dropped.
fn temporary_name<T>(
    folder: &Path,
    make: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<(T, TempPath)> {
    Ok(tempfile::Builder::new().prefix(".maska-").make_in(folder, make)?.into_parts())
}

/// Files that get a name only when they are complete. Linux has them, on most file systems.
mod unnamed {
    use std::fs::{File, OpenOptions};
    use std::os::fd::AsRawFd;
    use std::os::unix::fs::OpenOptionsExt;
    use std::path::{Path, PathBuf};

    use nix::fcntl::{AT_FDCWD, AtFlags};

    #[cfg(target_os = "linux")]
    const FLAG: Option<i32> = Some(nix::libc::O_TMPFILE);
    #[cfg(not(target_os = "linux"))]
    const FLAG: Option<i32> = None;

    pub(super) fn create(folder: &Path, mode: u32) -> Option<File> {
        let file =
            OpenOptions::new().write(true).mode(mode).custom_flags(FLAG?).open(folder).ok()?;
        handle(&file).exists().then_some(file)
    }

    pub(super) fn link(file: &File, name: &Path) -> std::io::Result<()> {
        Ok(nix::unistd::linkat(
            AT_FDCWD,
            &handle(file),
            AT_FDCWD,
            name,
            AtFlags::AT_SYMLINK_FOLLOW,
        )?)
    }

    pub(super) fn handle(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }
}

/// Handles SIGXFSZ, so that exceeding `ulimit -f` makes the write fail instead of killing the
/// process.
pub(crate) fn handle_file_size_limit() {
    static HANDLED: Once = Once::new();
    HANDLED.call_once(|| {
        drop(signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default()));
    });
}

/// Unlike `canonicalize`, this follows a link to a file that is not there yet.
pub(crate) fn follow_links(path: &Path) -> PathBuf {
    let next = |path: &PathBuf| Some(parent_folder(path).join(fs::read_link(path).ok()?));
    let chain = std::iter::successors(Some(path.to_owned()), next);
    chain.take(40).last().unwrap_or_default()
}

pub(crate) fn parent_folder(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// `NAME.bak`, or else `NAME.2.bak` and so on, so that no older backup is overwritten.
pub(crate) fn free_backup_name(file: &Path) -> PathBuf {
    backup_names(file).find(|name| name.symlink_metadata().is_err()).unwrap_or_default()
}

/// The names that the file's backups get, in the order in which they are used.
pub(crate) fn backup_names(file: &Path) -> impl Iterator<Item = PathBuf> {
    (1..u32::MAX).map(|number| match number {
        1 => file.with_added_extension("bak"),
        _ => file.with_added_extension(format!("{number}.bak")),
    })
}

/// Keeps the file under a free backup name, which is returned.
fn back_up(file: &Path) -> io::Result<PathBuf> {
    let backup = free_backup_name(file);
    if fs::hard_link(file, &backup).is_err() {
        fs::copy(file, &backup).inspect_err(|_| drop(fs::remove_file(&backup)))?;
    }
    Ok(backup)
}

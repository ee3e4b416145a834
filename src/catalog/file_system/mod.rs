//! The file system that a catalogue lies on, and whether SQLite's locks hold there.
//!
//! SQLite's writers and readers meet in shared memory, which only programs on one machine have. On a
//! network file system two machines can therefore write at once, and ruin the catalogue.

#[cfg(any(target_os = "linux", target_os = "android", test))]
mod mount_table;
#[cfg(test)]
pub(crate) mod tests;

use std::path::{Path, PathBuf};

use crate::codec::follow_links;

/// File systems that several machines share, by the names that Linux, macOS and the BSDs give them.
/// Those of FUSE are listed without `fuse.`. A virtual machine's shared folders are among them.
const NETWORK: &str = "nfs nfs3 nfs4 cifs smb smb2 smb3 smbfs afpfs ncp ncpfs 9p p9fs afs openafs \
    auristorfs coda ceph ceph-fuse cephfs glusterfs lustre gpfs beegfs panfs pvfs2 orangefs wekafs \
    gfs gfs2 ocfs2 moosefs mfs-fuse lizardfs juicefs seaweedfs cvmfs davfs davfs2 webdav sshfs \
    curlftpfs ftpfs rclone s3fs s3ql goofys gcsfuse blobfuse blobfuse2 mountpoint-s3 gvfsd-fuse \
    kio-fuse smbnetfs onedriver google-drive-ocamlfuse virtiofs vboxsf vmhgfs vmhgfs-fuse prl_fs drvfs";
/// FUSE programs that keep their files on one of this machine's disks.
const LOCAL_FUSE: &str = "ntfs ntfs-3g exfat ext4 fuse2fs zfs fuse-overlayfs";
const IN_MEMORY: &str = "tmpfs ramfs";
/// What a FUSE file system is called when its program gives no name.
const FUSE: &str = "fuse fusefs macfuse osxfuse puffs";

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct FileSystem {
    /// Such as `ext4`, `nfs4` or `fuse.sshfs`.
    pub(crate) name: String,
    /// What is mounted, such as `/dev/sda1` or `files:/export`. Empty if it is not known.
    source: String,
}

/// Where a file system keeps its files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Storage {
    LocalDisk,
    Memory,
    Network,
    /// With a FUSE program that is not known here, or that lies over other folders.
    Unknown,
}

impl FileSystem {
    /// That of the file at `path`, or the one on which it would be created. Links are followed.
    pub(crate) fn of(path: &Path) -> Option<Self> {
        Self::of_existing(&nearest_existing(path)?)
    }

    #[cfg(any(target_os = "linux", target_os = "android"))]
    fn of_existing(path: &Path) -> Option<Self> {
        #[cfg(test)]
        if let Some(table) = tests::MOUNT_TABLE.with_borrow(Clone::clone) {
            return mount_table::find(table.as_bytes(), path);
        }
        mount_table::find(&std::fs::read("/proc/self/mountinfo").ok()?, path)
    }

    #[cfg(not(any(target_os = "linux", target_os = "android")))]
    fn of_existing(_path: &Path) -> Option<Self> {
        std::cfg_select! {
            any(
                target_vendor = "apple",
                target_os = "freebsd",
                target_os = "dragonfly",
                target_os = "openbsd"
            ) => {
                let name = nix::sys::statfs::statfs(_path).ok()?.filesystem_type_name().to_owned();
                Some(Self { name, source: String::new() })
            }
            _ => { None }
        }
    }

    pub(crate) fn storage(&self) -> Storage {
        let lists = |list: &str, name: &str| list.split_whitespace().any(|it| it == name);
        let (family, program) = self.name.split_once('.').unwrap_or((&self.name, ""));
        if !lists(FUSE, family) {
            return match family {
                name if lists(NETWORK, name) => Storage::Network,
                name if lists(IN_MEMORY, name) => Storage::Memory,
                _ => Storage::LocalDisk,
            };
        }
        // Older programs give their name in the source, as in `sshfs#ana@files:/srv`.
        let (named_in_source, source) = self.source.split_once('#').unwrap_or(("", &self.source));
        let names_a_host = source.starts_with("//")
            || source.split_once(':').is_some_and(|(host, _)| {
                !host.is_empty() && !host.contains('/') && program != "mergerfs"
            });
        if lists(NETWORK, program) || lists(NETWORK, named_in_source) || names_a_host {
            Storage::Network
        } else if lists(LOCAL_FUSE, program) {
            Storage::LocalDisk
        } else {
            Storage::Unknown
        }
    }
}

/// The real path of the file or, if it is not there, of the nearest folder above it that is.
pub(crate) fn nearest_existing(path: &Path) -> Option<PathBuf> {
    let path = std::path::absolute(follow_links(path)).ok()?;
    path.ancestors().find_map(|it| it.canonicalize().ok())
}

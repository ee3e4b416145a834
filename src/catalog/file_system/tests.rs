use std::cell::RefCell;

use super::*;

thread_local! {
    /// Takes the place of the machine's mount table in this thread.
    pub(super) static MOUNT_TABLE: RefCell<Option<String>> = const { RefCell::new(None) };
}

/// From now on this thread sees `folder` as an NFS mount, and everything else as a local disk.
#[cfg(target_os = "linux")]
pub(crate) fn pretend_network_mount(folder: &Path) {
    let folder = folder.canonicalize().unwrap();
    MOUNT_TABLE.set(Some(format!(
        "1 0 8:1 / / rw - ext4 /dev/sda1 rw\n2 1 0:9 / {} rw - nfs4 files:/export rw\n",
        folder.display()
    )));
}

#[test]
fn a_path_belongs_to_the_mount_that_the_kernel_would_reach() {
    let table = "\
        30 20 0:40 / /home rw shared:5 master:2 - autofs systemd-1 rw\n\
        20 1 8:1 / / rw shared:1 - ext4 /dev/sda1 rw\n\
        31 30 0:41 / /home rw - nfs4 files:/home rw,vers=4.2\n\
        32 31 8:2 / /home/local rw - xfs /dev/sdb1 rw\n\
        33 20 0:42 / /mnt/Skupna\\040mapa rw - cifs //files/skupna rw\n\
        a line that is no mount\n\
        34 20 0:43 / /srv/old rw - nfs files:/old rw\n\
        35 20 8:3 / /srv rw - btrfs /dev/sdc1 rw\n\
        36 20 0:41 /one.sqlite /var/one.sqlite rw - nfs4 files:/home rw\n";
    for (path, name) in [
        ("/", "ext4"),
        ("/home/ana/catalog.sqlite", "nfs4"),
        ("/homeless/catalog.sqlite", "ext4"),
        ("/home/local/catalog.sqlite", "xfs"),
        ("/mnt/Skupna mapa/catalog.sqlite", "cifs"),
        ("/srv/old/catalog.sqlite", "btrfs"),
        ("/var/one.sqlite", "nfs4"),
    ] {
        let found = mount_table::find(table.as_bytes(), Path::new(path));
        assert_eq!(found.unwrap().name, name, "{path}");
    }
    assert_eq!(mount_table::find(b"", Path::new("/srv")), None);
    let own_parent = mount_table::find(b"1 1 0:1 / / rw - rootfs rootfs rw", Path::new("/srv"));
    assert_eq!(own_parent.unwrap().name, "rootfs");
}

#[test]
fn network_file_systems_are_told_from_local_ones() {
    use Storage::*;
    for (mounted, storage) in [
        ("nfs files:/export", Network),
        ("smb3 //files/share", Network),
        ("smbfs ", Network),
        ("9p share", Network),
        ("ceph 10.0.0.1:6789:/", Network),
        ("afs AFS", Network),
        ("lustre mds@tcp:/fs", Network),
        ("virtiofs share", Network),
        ("fuse.glusterfs files:volume", Network),
        ("fuse.sshfs ana@files:/srv", Network),
        ("fuse.s3fs s3fs", Network),
        ("fusefs.sshfs ", Network),
        ("fuse sshfs\\043ana@files:", Network),
        ("fuse https://files.example/dav", Network),
        ("fuse.newfs files:/export", Network),
        ("ext4 /dev/disk/by-path/pci-0000:00:1f.2", LocalDisk),
        ("zfs tank:a/library", LocalDisk),
        ("overlay overlay", LocalDisk),
        ("fuseblk /dev/sdb1", LocalDisk),
        ("fuseblk.ntfs /dev/sdb1", LocalDisk),
        ("fuse.fuse-overlayfs fuse-overlayfs", LocalDisk),
        ("tmpfs tmpfs", Memory),
        ("fuse.gocryptfs /home/ana/.vault", Unknown),
        ("fuse.mergerfs disk1:disk2", Unknown),
    ] {
        let table = format!("1 0 0:1 / / rw - {mounted} rw");
        let found = mount_table::find(table.as_bytes(), Path::new("/catalog.sqlite"));
        assert_eq!(found.unwrap().storage(), storage, "{mounted}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn links_are_followed_even_to_a_file_that_is_not_there_yet() {
    use std::os::unix::fs::symlink;

    let (local, remote) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let (local, remote) = (local.path(), remote.path());
    pretend_network_mount(remote);
    symlink(remote, local.join("folder")).unwrap();
    symlink(remote.join("new/catalog.sqlite"), local.join("file")).unwrap();
    symlink(local.join("catalog.sqlite"), remote.join("back")).unwrap();
    let storage = |path: PathBuf| FileSystem::of(&path).unwrap().storage();
    assert_eq!(storage(local.join("folder/a/b/catalog.sqlite")), Storage::Network);
    assert_eq!(storage(local.join("file")), Storage::Network);
    assert_eq!(storage(remote.join("back")), Storage::LocalDisk);
}

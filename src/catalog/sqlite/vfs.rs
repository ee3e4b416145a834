//! A thin layer over SQLite's access to files, which adds a checksum to each page that is written
//! and verifies it in each page that is read.
//!
//! SQLite offers this only as a table of C functions, its VFS, and no crate wraps one for such a
//! purpose. So this module has unsafe code. It is SQLite's own Unix VFS with a few
//! functions replaced, each of which calls the original.

#![allow(unsafe_code)]

use std::ffi::{CStr, c_char, c_int, c_void};
use std::sync::OnceLock;

use nix::libc;
use rusqlite::Connection;
use rusqlite::ffi::{self, sqlite3_file, sqlite3_io_methods, sqlite3_vfs};

use super::pages::{self, PAGE_SIZE, Page};

const NAME: &CStr = c"maska";
/// The parameter of a file's URI that switches the checking off: `file:NAME?unchecked=1`.
pub(super) const UNCHECKED: &str = "unchecked=1";
/// A file that has no name yet is opened by its descriptor, as in `/proc/self/fd/5`.
const DESCRIPTORS: &[u8] = b"/proc/self/fd/";

/// SQLite's own Unix VFS.
struct Original(*mut sqlite3_vfs);

// SAFETY: SQLite never frees its own VFS, and calls it from every thread.
unsafe impl Send for Original {}
unsafe impl Sync for Original {}

static ORIGINAL: OnceLock<Original> = OnceLock::new();

/// What is kept for each open file, in the memory that follows the original's own data.
#[repr(C)]
struct CheckedFile {
    /// The file's `pMethods` points here. It comes first, so that it also leads to the rest.
    methods: sqlite3_io_methods,
    original: sqlite3_io_methods,
    checks: bool,
    writes_checksums: bool,
}

/// The name to open connections with. The first call registers the VFS.
pub(super) fn name() -> &'static CStr {
    original();
    NAME
}

fn original() -> *mut sqlite3_vfs {
    // SAFETY: the bundled SQLite always has this VFS. Our copy of it is leaked, and so outlives
    // every connection. `open_descriptor_too` has the signature that SQLite calls `open` with.
    let register = || unsafe {
        let unix = ffi::sqlite3_vfs_find(c"unix".as_ptr());
        if let Some(set_system_call) = (*unix).xSetSystemCall {
            type Open = unsafe extern "C" fn(*const c_char, c_int, c_int) -> c_int;
            let open = std::mem::transmute::<Open, unsafe extern "C" fn()>(open_descriptor_too);
            set_system_call(unix, c"open".as_ptr(), Some(open));
        }
        let own = sqlite3_vfs {
            zName: NAME.as_ptr(),
            szOsFile: (*unix).szOsFile + size_of::<CheckedFile>() as c_int,
            xOpen: Some(open),
            xFullPathname: Some(full_path),
            ..*unix
        };
        ffi::sqlite3_vfs_register(Box::leak(Box::new(own)), 0);
        Original(unix)
    };
    ORIGINAL.get_or_init(register).0
}

/// A page of the main file as it is on the disk now, unchecked, and whatever the log holds.
///
/// It is read through SQLite's own descriptor, because closing any other descriptor of the file
/// would release all the locks that this process has on it.
pub(super) fn page_on_disk(connection: &Connection, index: usize) -> Page {
    let mut page = [0; PAGE_SIZE];
    let mut file: *mut sqlite3_file = std::ptr::null_mut();
    // SAFETY: every connection is opened with this VFS, so its main file went through `open`.
    unsafe {
        let (request, answer) = (ffi::SQLITE_FCNTL_FILE_POINTER, (&raw mut file).cast());
        ffi::sqlite3_file_control(connection.handle(), c"main".as_ptr(), request, answer);
        if !file.is_null()
            && !(*file).pMethods.is_null()
            && let Some(read) = checked(file).original.xRead
        {
            // What cannot be read stays zero, which no caller takes for a good page.
            read(file, page.as_mut_ptr().cast(), PAGE_SIZE as c_int, (index * PAGE_SIZE) as i64);
        }
    }
    page
}

/// # Safety
/// `file` is a main file or a log that [`open`] has opened, and is still open.
unsafe fn checked<'a>(file: *mut sqlite3_file) -> &'a CheckedFile {
    unsafe { &*(*file).pMethods.cast::<CheckedFile>() }
}

// SAFETY of the functions below: SQLite alone calls them, with the valid pointers and buffer
// lengths that its VFS interface promises.

unsafe extern "C" fn open(
    _: *mut sqlite3_vfs,
    name: ffi::sqlite3_filename,
    file: *mut sqlite3_file,
    flags: c_int,
    out_flags: *mut c_int,
) -> c_int {
    let unix = original();
    unsafe {
        let Some(open) = (*unix).xOpen else { return ffi::SQLITE_CANTOPEN };
        let status = open(unix, name, file, flags, out_flags);
        let is_log = flags & ffi::SQLITE_OPEN_WAL != 0;
        if status != ffi::SQLITE_OK || !(is_log || flags & ffi::SQLITE_OPEN_MAIN_DB != 0) {
            return status;
        }
        let original = *(*file).pMethods;
        let methods = sqlite3_io_methods {
            xRead: Some(read),
            xWrite: Some(write),
            xDeviceCharacteristics: Some(characteristics),
            ..original
        };
        let checks = ffi::sqlite3_uri_boolean(name, c"unchecked".as_ptr(), 0) == 0;
        // An unchecked file may be of version 1, whose pages have no room for a checksum. The only
        // thing written to such a file's log is its upgrade, whose pages do have room.
        let writes_checksums = checks || is_log;
        // The original's data holds pointers, so its size keeps what follows it aligned.
        let own = file.byte_add((*unix).szOsFile as usize).cast::<CheckedFile>();
        own.write(CheckedFile { methods, original, checks, writes_checksums });
        (*file).pMethods = own.cast();
        status
    }
}

/// Reads and writes of any other length than a page's are of headers, and pass as they are.
unsafe extern "C" fn read(
    file: *mut sqlite3_file,
    to: *mut c_void,
    length: c_int,
    at: i64,
) -> c_int {
    unsafe {
        let own = checked(file);
        let Some(read) = own.original.xRead else { return ffi::SQLITE_IOERR_READ };
        let status = read(file, to, length, at);
        // SQLite would take the missing end of a file that was cut short for zeros.
        let is_filled = matches!(status, ffi::SQLITE_OK | ffi::SQLITE_IOERR_SHORT_READ);
        if own.checks && is_filled && length as usize == PAGE_SIZE && !pages::is_intact(&*to.cast())
        {
            return ffi::SQLITE_IOERR_DATA;
        }
        status
    }
}

unsafe extern "C" fn write(
    file: *mut sqlite3_file,
    from: *const c_void,
    length: c_int,
    at: i64,
) -> c_int {
    unsafe {
        let own = checked(file);
        let Some(write) = own.original.xWrite else { return ffi::SQLITE_IOERR_WRITE };
        if !own.writes_checksums || length as usize != PAGE_SIZE {
            return write(file, from, length, at);
        }
        let mut page: Page = *from.cast();
        pages::write_checksum(&mut page);
        write(file, page.as_ptr().cast(), length, at)
    }
}

/// Makes SQLite read whole pages. It would otherwise read long records in unchecked pieces.
unsafe extern "C" fn characteristics(file: *mut sqlite3_file) -> c_int {
    unsafe {
        let original = checked(file).original.xDeviceCharacteristics;
        original.map_or(0, |ask| ask(file)) & !ffi::SQLITE_IOCAP_SUBPAGE_READ
    }
}

/// Keeps a descriptor's path as it is. SQLite would follow it to a name that does not exist.
unsafe extern "C" fn full_path(
    _: *mut sqlite3_vfs,
    name: *const c_char,
    room: c_int,
    full: *mut c_char,
) -> c_int {
    let unix = original();
    unsafe {
        let bytes = CStr::from_ptr(name).to_bytes_with_nul();
        if bytes.starts_with(DESCRIPTORS) && bytes.len() <= room as usize {
            full.copy_from(name, bytes.len());
            return ffi::SQLITE_OK;
        }
        (*unix).xFullPathname.map_or(ffi::SQLITE_CANTOPEN, |ask| ask(unix, name, room, full))
    }
}

/// SQLite opens no symbolic link, and a descriptor's path is one.
unsafe extern "C" fn open_descriptor_too(name: *const c_char, flags: c_int, mode: c_int) -> c_int {
    unsafe {
        let is_descriptor = CStr::from_ptr(name).to_bytes().starts_with(DESCRIPTORS);
        libc::open(name, if is_descriptor { flags & !libc::O_NOFOLLOW } else { flags }, mode)
    }
}

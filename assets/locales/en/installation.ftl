# Rotating backups, and accounts whose only command is maska.

backup-needs-folder = { $path } is not a folder. With --keep-days, name a folder that exists.
backup-removed = The old backup { $path } is removed.
backup-unrelated = { $path } has changes that this catalogue lacks, so it stays until you remove it.
backup-unreadable = { $path } cannot be read as a backup, so it stays until you remove it.
backup-not-removed = An old backup could not be removed. { $reason }
restricted-no-programs = This account is restricted to maska, so it has no shell or other programs.
restricted-editor-only = This account is restricted to maska's editor. Log in without a command.
restricted-files = This account can use only the files in { $folder }. Type a name alone, such as books.xml.
restricted-no-home = This account is restricted to maska, and needs a home folder for its files.

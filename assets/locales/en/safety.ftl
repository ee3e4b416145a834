# Damage, backups, upgrades, locks and permissions.

catalog-empty = { $path } is empty, so it is not a catalogue. If it was one, it has been cut to nothing: go back to a backup with `maska restore`.
catalog-replaced = The catalogue { $path } was removed or replaced after maska opened it, so nothing can be saved in it. Leave maska and start it again; unsaved work is kept as a draft.
catalog-written-meanwhile = { $path } was written while it was being read, so the result may be wrong or incomplete. Do not use it. Try again.
catalog-locked-by = The catalogue is locked by { $who }. Nothing was changed. Try again when that program has gone on or ended.
catalog-waiting-for = Waiting for the catalogue, which is locked by { $who }.
catalog-in-use = { $path } is in use by { $who }, and was left as it is. Try again when everyone has left it.
catalog-write-failed = The catalogue could not be written: a quota or a limit on the size of files is reached, or the disk has failed. Nothing was changed.
catalog-another-program = another program
catalog-process = { $who } (process { $pid })
catalog-process-stopped = { $who } (process { $pid }, stopped)
catalog-size = records: { $records }, versions: { $versions }, changes: { $changes }
catalog-stage-upgrading = Upgrading the catalogue to format version 2. This happens once.
catalog-stage-verifying = Verifying
upgrade-waits = The catalogue can only be read until it is upgraded, and it cannot be upgraded while it is in use by { $who }. Start maska again when everyone has left it.

damage-file = The catalogue's file is damaged.
damage-run-verify = `maska verify` says what is damaged, and what to do.
damage-record = Record { $id } is damaged.
damage-version = Version { $version } of record { $id } is damaged.
damage-history = The history of record { $id } is damaged: a version is missing.
damage-change = Change { $id } in the history is damaged.
damage-count = The list of records is damaged: it has { $found } of { $stored }.
damage-in-records = A page of the file that holds records is damaged.
damage-in-history = A page of the file that holds the list of changes is damaged.
damage-in-list = A page of the file that holds the list of records is damaged.
damage-in-index = A page of the file that holds the search index is damaged.
damage-in-other = A page of the file that holds no records is damaged.
damage-record-checksums = A version of these records does not fit its checksum: { $ids }.
damage-change-checksums = These changes do not fit their checksums: { $ids }.
damage-record-counts = These records are not listed with all their versions: { $ids }.
damage-change-counts = These changes do not have the number of records that they made: { $ids }.
damage-terms = The search index is wrong for these records: { $ids }.
damage-keys = The index of headings and numbers is wrong for these records: { $ids }.

lost-records = { $count ->
    [one] 1 record cannot be read: { $ids }.
   *[other] { $count } records cannot be read: { $ids }.
}
lost-unnamed = Records are lost that cannot be named, and some of those that can be read may be earlier versions.
lost-versions = { $count ->
    [one] 1 earlier version of a record cannot be read.
   *[other] { $count } earlier versions of records cannot be read.
}
lost-changes = A part of the list of changes cannot be read.
lost-latest-saves = The latest saves are lost: they were still in the catalogue's log, the file whose name ends in -wal, and that is damaged or gone.
rescue-done = The catalogue is damaged. Records rescued: { $count }.

verify-sound = { $path } is sound and whole ({ $size }).
verify-links-sound = Every link leads to its record.
verify-links-faulty = { $count ->
    [one] 1 link leads nowhere, or to a record that never had its text:
   *[other] { $count } links lead nowhere, or to a record that never had their text:
}
verify-link = Record { $id }: { $fault }
verify-links-advice = That is no damage to the file. `maska check` lists all such links, and the editor offers their fixes.
verify-damaged = { $path } is damaged, or another program has changed it.
verify-advice-repair =
    No record and none of the history is lost. To build the rest again, have everyone leave maska and run:
      `maska verify --repair`
verify-advice-go-on =
    All that was saved before them is sound. To go on from there, have everyone leave maska, run this, and see in `maska history` what has to be done again:
      `maska verify --repair`
verify-advice-restore =
    Have everyone leave maska. Then save what can be read, go back to the newest backup, and bring in the work done since:
      `maska export --skip-damaged -o rescued.txt`
      `maska restore BACKUP`
      `maska import rescued.txt --existing replace`
    If this file is a backup, use an older one.
verify-repaired = { $path } is repaired ({ $size }).

backup-verified = The copy is verified ({ $size }).
backup-kept = The backup that was there has changes that this catalogue lacks, so it is kept as { $path }.
restore-done = { $path } is restored from { $backup } ({ $size }).
restore-kept = The file that was there is kept as { $path }.
restore-damaged = The backup { $path } is damaged, so the catalogue was left as it is. { $what } Use an older backup.

history-partly-undone = (partly undone by { $by })
undo-last-is = Your latest batch that is not undone is from { $when }: { $change }
undo-question = Undo it? Type y for yes, or anything else for no, and press Enter.
undo-finish-later = Once the later changes to those records are undone, `maska undo { $batch }` takes back the rest.

typology-is-locked = The typology of record { $id } has been verified, so 001t and 970 cannot be changed. Nothing was saved.
typology-unlocked = The typology of record { $id } is unlocked. 001t and 970 can be changed again.
typology-not-locked = The typology of record { $id } is not locked.

permission-refused = { $action ->
    [verify] This account may not verify a typology.
    [unlock] This account may not unlock a typology.
    [delete] This account may not delete records.
    [restore] This account may not restore or repair the catalogue.
   *[batch] This account may not import, apply a batch or undo one.
}
permission-only = { $path } allows that to: { $who }.
permission-nobody = { $path } allows that to nobody.

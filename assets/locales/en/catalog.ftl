# The catalogue, its search, and the commands that work on it.

catalog-missing = There is no catalogue at { $path } yet. Create one with `maska` or `maska import`, or name another with --catalog.
catalog-foreign = { $path } is not a maska catalogue, and was left as it is.
catalog-newer = { $path } is from a newer release of maska (its version is { $version }; this release knows { $known }), and was left as it is. Upgrade maska to open it.
catalog-read-only = The catalogue is read-only for this account, which may not write { $path }.
catalog-own-file = { $path } is the catalogue itself. Name another file.
catalog-not-an-output = { $path } belongs to a catalogue or another database, and was left as it is. Name another file.
catalog-disk-full = The catalogue's disk is full. Nothing was changed. Free some space and try again.
catalog-failed = The catalogue could not be read or written: { $reason }
catalog-cancelled = Cancelled. Nothing was changed.
catalog-no-such-record = The catalogue has no record { $id }.
catalog-no-such-version = Record { $id } has no version { $version }.
catalog-no-such-change = The history has no change { $id }.
catalog-is-deleted = Record { $id } is deleted. Restore it from its history first.
catalog-changed-meanwhile = The record was changed meanwhile by { $who }. Look at it again first.
catalog-no-typology = Record { $id } has no typology (001t) to verify.
catalog-already-undone = Change { $id } was already undone, by change { $by }.
catalog-no-such-alphabet = The profile names this alphabet, but there is no such file.
catalog-bad-letter = "{ $text }" cannot be a letter. A spelling has one or two characters, and an alphabet at most 218 letters.
catalog-left-alone = { $count ->
    [one] 1 record was edited since, and is left alone: { $ids }
   *[other] { $count } records were edited since, and are left alone: { $ids }
}
catalog-left-locked = { $count ->
    [one] 1 record is left alone, since its verified typology would change: { $ids }
   *[other] { $count } records are left alone, since their verified typology would change: { $ids }
}
catalog-note-restore = version { $version }
catalog-note-undo = of change { $id }
catalog-change-kind = { $kind ->
    [save] save
    [delete] delete
    [restore] restore
    [verify] verify
    [unlock] unlock
    [import] import
    [links] links
    [undo] undo
   *[batch] batch
}
catalog-stage-waiting = Waiting for another import or batch to end
catalog-stage-storing = Storing
catalog-stage-indexing = Indexing
catalog-stage-checking = Checking
catalog-stage-tidying = Tidying up

search-no-term = A word to search for is missing here.
search-no-value = { $prefix }= needs something to search for.
search-open-quote = This quotation mark is never closed.
search-open-bracket = This bracket is never closed.
search-stray-bracket = This bracket closes nothing.
search-bad-proximity = A proximity operator joins words, codes or choices with OR. Put AND, NOT, masks and findings outside it.
search-bad-years = A range of years is written as 1990:1995, the earlier first. Either end may be left out.
search-no-such-prefix = There is no prefix { $name }= here. The prefixes are: { $known }
search-no-such-suffix = There is no suffix /{ $name } here. To search for a slash, put the words in quotation marks. The suffixes are: { $known }
search-no-such-database = There is no database "{ $name }". The databases are: { $known }
search-undefined-index = The index "{ $name }" is not defined.

import-done = { $count ->
    [one] Imported 1 record as batch { $batch }.
   *[other] Imported { $count } records as batch { $batch }.
}
import-nothing = Nothing was imported.
import-numbered = { $count ->
    [one] 1 record came without an ID, and was given { $ids }.
   *[other] { $count } records came without an ID, and were given { $ids }.
}
import-skipped = { $count ->
    [one] Skipped 1 record whose ID is already there: { $ids }.
   *[other] Skipped { $count } records whose IDs are already there: { $ids }.
} To import such records, add --existing replace or --existing renumber.
import-replaced = { $count ->
    [one] 1 record's ID was already there: { $ids }.
   *[other] { $count } records' IDs were already there: { $ids }.
} Those that differ were replaced, and the earlier versions are in the history.
import-renumbered = { $count ->
    [one] 1 record's ID was already there: { $ids }. It is now { $new }.
   *[other] { $count } records' IDs were already there: { $ids }. They are now { $new }.
}
import-faulty = { $count ->
    [one] 1 record has a fatal finding. `maska search ERR=F` lists it.
   *[other] { $count } records have fatal findings. `maska search ERR=F` lists them.
}
import-repeated = These IDs came more than once, and only the last record with each was stored: { $ids }.
import-unlike = Left out, since a record of another database has the ID: { $ids }. To import such records, add --existing renumber.
import-unfit-id = "{ $id }" in 000x cannot be an ID, so the record gets a new one.
import-damaged = { $count ->
    [one] 1 record cannot be read,
   *[other] { $count } records cannot be read,
} so nothing was imported. To import the others, add --skip-damaged.
import-unimarc = This is a UNIMARC record, so nothing was imported. To convert such records, add --from-unimarc.
import-marc21 = This is a MARC 21 record, so nothing was imported. To convert such records, add --from-marc21.

export-refused = Record { $id }: { $reason }

history-record = record { $id }
history-records = { $count ->
    [one] 1 record
   *[other] { $count } records
}
history-undone = (undone by { $by })
history-version = v{ $version }
history-change = change { $id }
history-created = created
history-deleted = deleted
history-brought-back = brought back
history-mask = mask { $old } -> { $new }
history-restored = Record { $id } is as it was in version { $version }. Its newest version is { $newest }.
history-restore-refused = Version { $version } of record { $id } has fatal findings, and was not restored.

undo-done = { $count ->
    [one] Undid batch { $batch }: 1 record is as it was.
   *[other] Undid batch { $batch }: { $count } records are as they were.
} This is change { $undo }, and can be undone in turn.
undo-nothing = Nothing of batch { $batch } was undone.
undo-no-batch = You have no batch or import left to undo. To undo another change, give its number from `maska history`.
undo-bad-batch = "{ $text }" names no batch. Give a number from `maska history`, or `last`.

verify-done = The typology of record { $id } was verified by { $who } on { $when }. 001t and 970 are locked.

backup-done = The catalogue is copied to { $path }.
backup-in-use = { $path } is a catalogue that is in use, and was left as it is. Name another file.
backup-exists = { $path } is already there. To replace it, add --force.
catalog-stage-reading = Reading the catalogue
import-misled = Imported records link to these IDs, which here belong to other headings: { $ids }. To keep the links right, undo the import and add --existing renumber.
search-star-inside = A * can stand only at the start or the end of a word.
backup-needs-file = A backup is written to a file, not to standard output.
search-index-capitals = Write the name of the index { $name } in capitals.
search-mask-unindexed = There is no database { $database } under { "indexes/" }, so no search would find the records of this mask.

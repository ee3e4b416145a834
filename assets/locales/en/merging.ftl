# Merged records, and what an undo or an import does to them.

batch-overtaken = Record { $id } has just been changed by someone else, so nothing was stored. Preview the change again.
batch-holdings-on-replaced = This record has been replaced by record { $new }. Add the holdings there.
hits-marked-deleted = Records that are marked as deleted or replaced ({ $count }): { $ids }.
import-undeleted = It had been deleted, and is in the catalogue again.
merge-namesakes = Records { $keep } and { $id } may not be duplicates. One has { $own }, and the other has { $other }
undo-forecast = The undo would report this:
undo-faulty-links = Records that got back a link which now leads nowhere or to the wrong record: { $ids }.
unmerge-edited = A merge is undone or redone only as a whole, so nothing was changed. These records have been changed since: { $ids }.
unmerge-later-changes = Put them back as they were first. Their latest changes in `maska history` are: { $changes }.
unmerge-deleted = A merge is undone only as a whole, so nothing was changed. One of its records has been deleted since.
unmerge-later-links = Records that were linked to record { $keep } after the merge, and may mean record { $other }: { $ids }. Check their links.
remerge-later-links = Records that still link to record { $other }, which record { $keep } replaces: { $ids }. Update their links.
batch-changes-replaced = These records have been replaced by others, which the changes do not reach: { $ids }.

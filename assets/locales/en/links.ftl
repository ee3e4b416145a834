dropped-holdings = Holdings dropped: { $count }.
dropped-inventory-numbers = Inventory numbers dropped: { $numbers }.
dropped-fields = Fields dropped: { $count } ({ $tags }).
dropped-links = Links dropped: { $count }.
dropped-changed-links = Links changed to another record: { $count }.
link-ids-need-subfield = Name a subfield here, such as 9003, and not a whole field.

check-link-stranger = Record { $id } ({ $heading }) never had this heading, so the link leads to the wrong record.
check-link-other-holder = When this link was made, another record had the ID { $id }. It now belongs to "{ $heading }".
check-link-new-script = Record { $id } now has a heading in the script of this record.
check-host-number-stale = The host, record { $id }, now goes by the number { $number } ({ $heading }).
fix-link-by-text = Link to record { $id }, which has this heading
fix-unlink = Remove the link and keep the text
link-to-stranger = { $place } links to { $number }, which is not the record that it means.
link-to-nowhere = { $place } links to { $number }, which is not in the catalogue.

import-already-there = { $count ->
    [one] 1 record without an ID is already there, as { $ids }.
   *[other] { $count } records without an ID are already there, as { $ids }.
}
import-in-two-files = { $count ->
    [one] 1 record without an ID is already there in an earlier file of this import.
   *[other] { $count } records without an ID are already there in an earlier file of this import.
}
import-repeats-skipped = Such records were not added again. To import them again, add --existing renumber.
import-repeats-edited = Edited in the catalogue since, and left as they are there: { $count }.
import-repeats-added = Such records were imported again, as --existing renumber asks.
import-retitled = Record { $id } was "{ $old }" and is now "{ $new }".
import-lost = Record { $id } ({ $heading }):
import-lost-in-all = Records that lost data: { $count }.
import-links = { $count ->
    [one] The import brings 1 link.
   *[other] The import brings { $count } links.
} Leading nowhere: { $nowhere }. Leading to the wrong record: { $wrong }.
import-links-nowhere = Links that lead nowhere are in these records: { $ids }.
import-links-wrong = Links that lead to the wrong record are in these records: { $ids }. Where a link has a heading, `maska fix -e 'fix wrong-target'` links it by that text or unlinks it.
import-links-unchecked = Links that have no text to compare, and lead to records that were here before: { $count }. Check them in these records: { $ids }.
import-stored-links-wrong = Links that were stored before, and now lead to an imported record that they do not mean: { $count }. They are in these records: { $ids }.
import-stored-links-unchecked = Links that were stored before, have no text to compare, and now lead to an imported record: { $count }. Check them in these records: { $ids }.
import-detached = The files name records that they do not bring, by IDs that belong to other records here. Those links were given unused IDs, and lead nowhere: { $ids }.

dropped-holdings-subfields = Subfields dropped from holdings: { $count } ({ $values }).
dropped-headings = Headings that gave way to others: { $count } ({ $values }).
dropped-mask = The mask was { $old } and is now { $new }.
dropped-targets = Links in other records that now lead nowhere or to the wrong record: { $count }. They are in these records: { $ids }.
link-unconfirmed = { $place } names { $number } as a replacement, but nothing shows that this record was meant.
link-ambiguous = { $place } links to { $number }, which is the number of several different serials.
check-link-replaced-unconfirmed = Record { $id } names record { $new } as its replacement, but that ID may have meant another record. Check the heading, and link it again by hand.
check-replacement-unconfirmed = Nothing shows that record { $id } ({ $heading }) is the one that was meant, so links do not move to it. If it is, remove the replacement, save, and enter it again.
check-host-number-shared = Several different serials have this number: records { $ids }. Give one of them another number.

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

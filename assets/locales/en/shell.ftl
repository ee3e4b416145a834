# The terminal, keymaps, and the screens around the form.

shell-no-terminal = The editor needs a terminal. Over SSH, connect with "ssh -t". In a script, use check, show, search or export.
shell-dumb-terminal = This terminal cannot move its cursor (TERM is "dumb"). Set TERM to its real kind, such as xterm.
shell-too-small = The window is too small.
shell-not-utf8 = The terminal sent a letter that is not UTF-8, so it was not typed. In PuTTY, choose UTF-8 under Window › Translation.
shell-ok = OK
shell-more = More
shell-recording = Recording
shell-cyrillic-on = Latin keys now type Cyrillic. To part lj, nj or dž, type the second letter again.
shell-cyrillic-off = The keys type their own letters again.
shell-picker-placeholder = Type to narrow the list
shell-picker-nothing = Nothing in the list matches "{ $typed }".
shell-help-more = { $key } lists every command, those without a key among them.
shell-characters = Insert a character
shell-letter-with = { $letter } with { $accent }
shell-capital = { $name }, capital
shell-accent-alone = { $accent }, on the letter before

keys-unbound = { $key } does nothing here. { $help } lists the keys.
keys-no-such-command = There is no command "{ $name }".
keys-no-such-command-near = There is no command "{ $name }". Did you mean "{ $near }"?
keys-no-such-key = "{ $key }" is not a key. Write it as F5, Ctrl-S, Shift-Tab or PageDown.
keys-no-such-keymap = There is no keymap "{ $name }". The keymaps are { $known }.
keys-extends-itself = The keymap "{ $name }" extends itself.
keys-types = { $key } types a character, so it cannot be a command. Use it with Ctrl.
keys-sent-as = A terminal sends { $key } as { $sent }. Choose another key.
keys-clash = { $key } clashes with { $other }, which is "{ $command }" at { $place }. Choose another key, or free that one with "none".
keys-needed = The command "{ $command }" has no key left. Give it one.

store-no-catalog = There is no catalogue to look in yet. Run "maska" or "maska import" to start one.
store-no-such-record = The catalogue has no record { $id }.
store-file-refused = Nothing was written, because of record { $number }: { $reason }
store-merged = It was merged with the changes that { $who } saved meanwhile.
store-someone-else = Someone else
store-file-merged = Someone else had changed the file meanwhile, and their changes are kept.
store-file-record-gone = Someone else had changed the file, and this record was no longer in it. It is now at the end. If they only changed its heading, it is there twice.
store-file-changed = Someone else has just changed the file, so nothing was written. Try again.

edit-no-such-thing = There is no file "{ $name }", and that is not a record ID.
edit-needs-file = Standard input cannot be edited in place. Name a file.
edit-deleted = Record { $id } is deleted. Restore a version to edit it.
edit-nothing-found = No record matches the query, so there is no worklist.
edit-no-data-folder = There is no home folder to keep drafts in. Set HOME.

first-title = A new catalogue
first-welcome = Welcome to maska, an editor for COMARC records.
first-profile = Which national system do you catalogue for? It sets the usual language, script and rules, and the order of the alphabet.
first-place = The catalogue will be kept in this file:
first-samples-title = Sample records
first-samples = maska has some sample names, subjects and books to look at and practise on. Leave them out of a library's real catalogue.
first-samples-yes = Start with the samples
first-samples-no = Start with an empty catalogue

list-open = Open
list-read-only = read-only
list-no-heading = (no heading)
list-copied = The display form was sent to your terminal's clipboard.
list-how-to-close = { $key } closes maska.
list-records = { $count ->
    [one] { $count } record
   *[other] { $count } records
}
list-records-at-least = { $count } records or more

browser-title = Catalogue
browser-placeholder = Type to go to a heading
browser-empty =
    This database has no records yet.

    { $key } creates one, and "maska import FILE" adds those of a file.
browser-help = The headings of one database are listed in the order of the alphabet. An indented line is a reference from another form of a heading. Type the start of a heading to go there. F or W before a heading is the level of the record's gravest finding.

file-placeholder = Type a record's number, or words to find
file-empty = This file has no records. { $key } creates one.
file-foreign = These are { $format } records, so COMARC's rules are not applied to them.
file-not-writable = maska can read this form of file but not write it. To edit the records, use "maska convert" first.
file-faulty = { $count } fatal
file-damaged = Damaged record
file-damaged-kept = Its bytes stay in the file as they are.
file-no-findings = No record has a fatal finding or a warning.
file-find-next = Find next
file-how-to = Type words to find a record in this file. { $key } closes maska.
file-help = The file's records are listed in their own order, with the number of findings at each level. Type a record's number, or words that it contains, to go there. Saving a record writes the file at once, and leaves the other records as they are.

masks-picker-title = Mask

search-title-pick = Link to
search-placeholder = Words, or a command with the indexes below
search-link = Link
search-index = Index
search-by-command = Command
search-nothing = Nothing was found.
search-nothing-create = Nothing was found. { $key } creates the record.
search-no-database = This catalogue has no database for such records.
search-help = Results come as you type, and the last word may be unfinished. Case, accents and script do not matter.
search-help-words = records with both words
search-help-phrase = the words in this order
search-help-prefix = one index; * stands for the rest
search-help-suffix = a word in one index
search-help-operators = AND, OR, NOT and brackets
search-help-adjacent = one straight after the other
search-help-range = a range of years
search-help-findings = records with findings of a level or a rule

uses-title = Uses of { $heading }
uses-none = No record links to { $heading }.

history-versions = { $count ->
    [one] { $count } version
   *[other] { $count } versions
}
history-changes = What this version changed
history-same-content = The content is the same.
history-restore = Restore
history-restore-title = Restore version { $version }
history-restore-explained = Restoring makes the changes below. It is saved as a new version, so nothing is lost.
history-version-restored = Record { $id } is again as it was in version { $version }.
history-version-refused = That version cannot be saved, because of a fatal finding: { $finding }
history-restore-overtaken = { $who } has just saved this record. Open its history again.

carry-title = Update the links
carry-explained = { $count ->
    [one] One record links to this one and is out of date. This is how it would change.
   *[other] { $count } records link to this one and are out of date. This is how they would change.
}
carry-more = Not shown: { $count } more.
carry-refused = It is left as it is, since it would get a fatal finding: { $finding }
carry-apply = { $count ->
    [one] Update the record
   *[other] Update { $count } records
}
carry-done = { $count ->
    [one] One record was updated.
   *[other] { $count } records were updated.
} To undo it: { $key }.
carry-left = Left as they were: { $count }.

delete-not-stored = This record has not been saved, so there is nothing to delete.
delete-used = { $count ->
    [one] One record links to it.
   *[other] { $count } records link to it.
}
delete-used-by-many = At least { $count } records link to it.
delete-from-catalog = Its history is kept, and it can be restored.
delete-from-file = It is taken out of the file at once.
delete-keep = Keep the record
delete-confirm = Delete it
delete-done = Deleted: { $heading }. In the list, { $key } brings it back.
delete-back-in-file = The record is back, at the end of the file.

drafts-none = There are no unsaved drafts.
drafts-explained = { $count ->
    [one] This work was not saved when maska last ended.
   *[other] These records were not saved when maska ended.
}
drafts-new = new
drafts-unsaved = Unsaved changes
drafts-resume = Continue
drafts-later = Later
drafts-keep = Keep the draft
drafts-discard = Discard the draft
drafts-elsewhere-title = The draft belongs elsewhere
drafts-elsewhere = To continue it where it was begun, close maska and run:
drafts-as-new = Continue it here as a new record
list-gone = (not in use)

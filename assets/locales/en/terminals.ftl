terminal-no-such-kind = { $place }: there is no terminal “{ $value }”. Use `auto`, `xterm`, `putty`, `linux` or `rxvt`.
terminal-bad-wait = { $place }: “{ $value }” is not a number of milliseconds from 10 to 5000.
terminal-late-key = { $key } came in two parts, and the first was read as Esc. If that happens often, raise `escape-wait` in the settings.

command-discarded = Get back discarded changes
discard-title = Really discard the changes?
discard-yes = Yes, discard them
discard-no = No, go back
discard-get-back = You can get them back with { $key }.
discard-for-good = They cannot be got back.
discard-not-kept = The changes were discarded, but no copy of them could be kept: { $reason }
discard-already = These changes are already discarded.
discard-none = There are no discarded changes.
discard-mark = discarded
discard-list-title = Discarded changes
discard-list-explained = Discarded changes are kept, up to the last { $limit }. Continue one to get it back.
discard-elsewhere = The discarded changes are open in another window of maska. Close their list there.

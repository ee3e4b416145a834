# A catalogue on a network file system.

network-danger = The catalogue { $path } is on a network file system ({ $system }), where SQLite's locks do not hold: using it from two machines can lose saves or ruin it.
network-refused = So it was not created. Name a place on a local disk with --catalog, or with `catalog` in settings.toml. If only one machine will ever open it, you can write `{ $setting }` there instead.
network-see-doctor = `maska doctor` says how to move it.

# The report.

doctor-ok = ok
doctor-not-checked = not checked
doctor-advice = advice
doctor-problem = PROBLEM
doctor-title-terminal = Terminal
doctor-title-catalog = Catalogue
doctor-title-config = Config
doctor-title-dictionaries = Dictionaries
doctor-summary = Problems: { $problems }. Advice: { $advice }. Not checked: { $skipped }.
doctor-run = Run:
doctor-run-as-root = Run as root:

# The terminal.

doctor-no-terminal = The input or the output is not a terminal, so the editor cannot run here and the terminal was not checked. Run this with no pipe or redirection, and over SSH with -t:
doctor-term = TERM is { $term }. Keys are read as { $kind } sends them.
doctor-term-unset = TERM is not set. Set it to the terminal's real kind, for example:
doctor-term-old = TERM is { $term }, so the editor uses no colours, no mouse and only ASCII lines. If the terminal can do more, run:
doctor-size = The window is { $size }.
doctor-size-small = The window is { $size }. Enlarge it to 80x24, for which the editor is made. It needs at least 20x5.
doctor-size-wrong = The window is { $real }, but the editor would draw { $used }. Run:
doctor-size-unknown = The terminal does not report its size, so the editor draws 80x24. Give the real size like this:
doctor-locale = The locale names UTF-8 ({ $locale }).
doctor-locale-other = The locale does not name UTF-8 ({ $locale }). maska always uses UTF-8, but screen, tmux and your text editor go by the locale. Put this in ~/.profile:
doctor-draws-utf8 = The terminal draws UTF-8.
doctor-draws-other = The terminal does not draw UTF-8, so letters with accents and Cyrillic will look wrong. In PuTTY, choose UTF-8 under Window > Translation. Start screen as `screen -U`. On the Linux console, run `unicode_start`.
doctor-draws-outer = screen or tmux takes UTF-8. To see whether the terminal around it draws UTF-8, run `maska doctor` outside it.
doctor-draws-unknown = It is not known whether the terminal draws UTF-8: { $cause }.
doctor-no-answer = it does not say where its cursor is
doctor-background = a background job cannot use the terminal
doctor-flow-on = Flow control is on, and the editor switches it off while it runs. In the shell, Ctrl-S freezes the screen until Ctrl-Q.
doctor-flow-off = Flow control is off.
doctor-keys-untested = Only a key test shows whether the keyboard sends UTF-8, and whether this is PuTTY, which says that it is xterm:
doctor-multiplexer-elsewhere = screen or tmux seems to run on the machine from which you connected, and cannot be asked. Unless they are set otherwise, screen keeps Ctrl-A for itself and tmux keeps Ctrl-B.
doctor-tmux-silent = tmux did not say what its prefix and its escape-time are.
doctor-tmux-not-utf8 = tmux does not take its terminal for UTF-8, and draws _ for letters with accents. Detach, and run:
doctor-screen-flow = screen is set to keep Ctrl-S and Ctrl-Q for flow control, so Ctrl-S freezes the editor. Put this in ~/.screenrc:
doctor-prefix = { $program } is set to keep { $key } as its prefix.
doctor-prefix-free = The editor does not use that key.
doctor-prefix-used = The editor uses that key too. Choose another prefix, or reach its commands in another way.
doctor-palette = in the palette
doctor-escape-time = { $program } is set to hold Esc back for { $time } ms.
doctor-escape-time-long = That makes Esc slow, and can join it to the next key. Put this in { $file }, and start that program again:

# The key test.

doctor-keys-no-terminal = The key test needs a terminal. Run it with no pipe or redirection, and over SSH with "ssh -t".
doctor-keys-defaults = The test uses the defaults in its place.
doctor-keys-intro = Four keys will tell which terminal this is. If a key shows nothing, press Space to skip it. To leave, type q or press Ctrl-C.
doctor-keys-press = Press { $key }.
doctor-keys-letter = Type one letter that English lacks, such as { $letters }.
doctor-keys-free = Now press any key, to see what it sends, which key that is, and what it runs. A key that shows nothing does not reach maska. To leave, type q or press Ctrl-C twice.
doctor-key-types = types itself
doctor-key-starts = starts a sequence of keys
doctor-key-free = no command
doctor-key-differs = in a record: { $record }; in a list: { $list }
doctor-key-unknown = not a known key, so it is ignored
doctor-key-garbled = not UTF-8, so it is not typed
doctor-key-other = not a key
doctor-kind-right = The keys are those of { $kind }, and maska reads them so.
doctor-kind-outer = screen or tmux passes on the keys of { $kind }, and maska reads them so. To test the terminal around it, run this outside it.
doctor-kind-wrong = The keys are those of { $kind }, but maska reads them as those of { $used }.
doctor-kind-setting = Put this line at the top of { $path }, in place of any other that starts with `terminal`:
doctor-kind-unknown = These keys do not tell which kind of terminal this is.
doctor-sends-utf8 = The keyboard sends UTF-8. The letter was { $letter }.
doctor-sends-unknown = No such letter came, so it is not known whether the keyboard sends UTF-8.

# The catalogue.

doctor-settings-skipped = A settings.toml with a mistake was left out (see below). It may name another catalogue than the one that is checked here.
doctor-catalog = { $path } has format version { $version } and the profile { $profile }.
doctor-catalog-old = Make a backup with the old release, and then run { "maska upgrade" }. The editor or a command that changes the catalogue upgrades it too, and the old release cannot open the result.
doctor-catalog-sound = Its records, history and search index are sound.
doctor-catalog-unread = Its records were not read. To look for damage in them, run:
doctor-catalog-unsettled = The catalogue could not be read as it stands, since it is being written or has saves in its log. `maska verify` checks it.
doctor-catalog-removed = { $path } is gone, but its side files are still there. Go back to the newest backup:
doctor-can-write = This account can read and write it.
doctor-cannot-write = The account { $user } cannot write { $path } ({ $owner }).
doctor-cannot-read = The account { $user } cannot read { $path } ({ $owner }).
doctor-read-only-disk = { $path } is on a file system that is mounted read-only. Mount it for writing, or choose another place.
doctor-ask-root = If this account is meant to, have root give it to the account, or to a group of it, like this:
doctor-log-in-again = It was added to the group { $group } after this session began. Log in again, and restart screen or tmux.
doctor-join-group = Have root add it to the group, and then log in again:
doctor-acl = An access control list decides which colleagues can write it. To see the list, run:
doctor-catalog-public = Every account on this machine can change or remove it. To stop that, run:
doctor-group-writes = Colleagues in the group { $group } can write it (the folder is { $owner }).
doctor-group-shut-out = Colleagues in the group { $group } lack the rights that they need to { $path } ({ $owner }).
doctor-no-setgid = New files in { $path } do not get the group { $group }, so a new side file can shut colleagues out. Run:
doctor-foreign-side-files = It belongs to { $user }, but a side file belongs to another account. Run as root:
doctor-not-shared = The site's settings name it for everyone, but only { $user } can write it.
doctor-share-folder = To share it with the group { $group }, run as root:
doctor-other-folder = Give the catalogue a folder of its own, and name it there in settings.toml. `maska backup` copies a catalogue. To make such a folder, run as root:
doctor-own-home = Set HOME to this account's own home folder. If it is that already, run as root:
doctor-catalog-closed = This account cannot open the catalogue, so its format and its records were not checked.
doctor-one-owner = It is not shared with a group ({ $owner }).
doctor-disk-local = The file system is local ({ $system }).
doctor-disk-unknown = The system does not say which file system it is on. Keep it on a local disk.
doctor-disk-fuse = It is not known whether the file system { $system } keeps its files on this machine. Keep the catalogue on a local disk.
doctor-disk-memory = The file system is in memory ({ $system }), so the catalogue is lost when the machine restarts. To keep it, put it on a disk and name that place in settings.toml:
doctor-disk-allowed = It is on a network file system ({ $system }), which the settings allow. Never open it from two machines, and back it up often.
doctor-disk-network = If only one machine ever opens it, write `{ $setting }` in settings.toml. Otherwise have everyone leave maska, put it on a local disk, and name that place in settings.toml:
doctor-space = The disk has { $free } MB free.
doctor-space-low = Make at least { $wanted } MB free, so that saves, a restore and an upgrade have room.
doctor-space-unknown = The disk does not say how much space is free.

# The config and the dictionaries.

doctor-config-loads = The settings and definitions load from: { $folders }
doctor-config-none = The built-in definitions load. There are no files of your own in: { $folders }
doctor-config-rest = One mistake can hide others. Correct what is named above, or move that file away, and run `maska doctor` again.
doctor-config-not-folder = { $path } is a file, but must be the folder that holds settings.toml.
doctor-config-unreachable = A config folder lies inside it, and is passed over. Check HOME, MASKA_CONFIG and MASKA_SITE_CONFIG.
doctor-config-dangling = { $path } is a link that leads nowhere, so it is passed over.
doctor-config-unused = { $path } has no effect, since maska looks for no file of that name. Rename it, or move it to the folder for its kind.
doctor-site-writable = Others than root can write { $path } ({ $owner }), and so change it for everyone. Run as root:
doctor-site-unreadable = Colleagues cannot read { $path } ({ $owner }). Run as root:
doctor-user-permissions = { $path } has no effect in a user's folder. Move it to { $site }.
doctor-user-reindexes = Your colleagues lack these files of yours, so the shared catalogue is indexed or checked again whenever you take turns. Move them to { $site }, or remove them:
doctor-drafts = Drafts are kept in { $path }.
doctor-spelling-off = Spelling is switched off in the settings.
doctor-spelling-unknown = The profile and spelling.toml do not tell which dictionaries are needed.
doctor-dictionary = The dictionary for { $code } loads: { $path }
doctor-dictionary-broken = A dictionary cannot be read. Install it again. { $reason }
doctor-dictionary-missing = Spelling in { $code } is not checked, since the dictionary { $name } is not in { $folders }. Install it.
doctor-not-folder = { $path } is a file, but must be a folder. Move it away.
doctor-unknown-account = { $path } names { $name }, which is no account or group on this machine. Correct the name, or create it.
doctor-stopped-writer = Nobody can save, because the catalogue is locked by { $who }. Have its owner continue that process with `fg`, or end it.

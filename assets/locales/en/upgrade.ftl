# Catalogues of an earlier release.

upgrade-done = { $path } is in the present format.
upgrade-needed = The catalogue can only be read until it is upgraded with { "maska upgrade" }. The earlier release cannot open it after that
upgrade-reading-copy = The catalogue is from an earlier release. It stays as it is, and a temporary copy is read, which is slow. { "maska upgrade" } upgrades it.
upgrade-backup-is-newer = The catalogue is not upgraded yet, but the backup will be in the present format, which the earlier release cannot open. For a way back, make a backup with the earlier release.

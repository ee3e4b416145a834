# Rotating backups, and accounts whose only command is maska.

backup-needs-folder = { $path } ni mapa. Z --keep-days navedite mapo, ki obstaja.
backup-removed = Stara varnostna kopija { $path } je odstranjena.
backup-unrelated = { $path } ima spremembe, ki jih ta katalog nima, zato ostane, dokler je ne odstranite.
backup-unreadable = Datoteke { $path } ni mogoče prebrati kot varnostno kopijo, zato ostane, dokler je ne odstranite.
backup-not-removed = Stare varnostne kopije ni bilo mogoče odstraniti. { $reason }
restricted-no-programs = Ta račun je omejen na program maska, zato nima lupine ali drugih programov.
restricted-editor-only = Ta račun je omejen na urejevalnik programa maska. Prijavite se brez ukaza.
restricted-files = Ta račun lahko uporablja samo datoteke v mapi { $folder }. Vpišite samo ime, na primer knjige.xml.
restricted-no-home = Ta račun je omejen na program maska in za svoje datoteke potrebuje domačo mapo.
